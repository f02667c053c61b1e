import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createContext, init, Z3Error } from 'z3-native';
import { Lexer } from '../../src/smtlib/syntax/lexer';

const ctx = createContext();
const { Z3, getParam } = await init();

const noise = fc.constantFrom(
  ...'()|";#:\\ \n\r\t\0é\ud800'.split(''),
  '#|',
  '|#',
  '""',
  '#x',
  '#b',
  '1',
  '1.',
  '-',
  'a',
  '!',
  '_',
);
const piece = fc.constantFrom(
  ...['(assert', '(assert true)', '(assert false)', '(assert (= "', '" ""))', '(declare-const a Bool)', '(assert a)'],
  ...['(push)', '(pop)', '(let ((', '(! ', ':named', '(set-info :x ', '(set-option :smt.random_seed 7)'],
);
const soup = fc.array(fc.oneof(noise, piece), { maxLength: 14 }).map((parts) => parts.join(''));
const runs = { numRuns: 20_000 };

test('the lexer always moves forward, and stays inside the text', () => {
  fc.assert(
    fc.property(fc.oneof(soup, fc.string({ unit: 'binary' })), (text) => {
      const lexer = new Lexer(text);
      for (let end = 0; lexer.next() !== 'end'; end = lexer.end) {
        if (lexer.start < end || lexer.end <= lexer.start || lexer.end > text.length) return false;
      }
      return lexer.end === text.length;
    }),
    runs,
  );
});

test('any text is refused with a place, or read as Z3 reads it; none changes a global setting', () => {
  let compared = 0;
  fc.assert(
    fc.property(soup, (text) => {
      let ours: string[];
      try {
        ours = [...ctx.parseSmtlib2String(text)].map(String);
      } catch (error: any) {
        return (
          error instanceof Z3Error && /line \d+ column \d+/.test(error.message) && getParam('smt.random_seed') === '0'
        );
      }
      // Z3 takes a character outside ASCII for its bytes.
      if (/set-option|é|\r|\0|\ud800/u.test(text)) return getParam('smt.random_seed') === '0';
      const theirs = Z3.parse_smtlib2_string(ctx.ptr, text, [], [], [], []);
      if (Z3.get_error_code(ctx.ptr) !== 0) return true;
      compared++;
      return `${ours}` === `${[...new ctx.AstVector(theirs)]}`;
    }),
    runs,
  );
  expect(compared).toBeGreaterThan(1000);
});
