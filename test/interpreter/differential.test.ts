/** Scripts of standard commands, on every engine, against the z3 executable. */
import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { type BackendName, runScript } from 'z3-native';
import { z3Release } from '../../scripts/lib/z3-release';
import { itemsIn } from '../../src/interpreter/commands/interpreter';
import { backendNames, librariesWith } from '../support/backends';

type Backend = BackendName | 'auto';

const executable = (input: string) => spawnSync(z3Release().executable, ['-in'], { input, encoding: 'utf8' }).stdout;

/** The responses, less what a solver may choose: the words of an error, the values in a model, the order of a list. */
function responses(output: string): string[] {
  return itemsIn(`(${output.replace(/^\(error "(?:[^"\\]|\\.)*"\)$/gms, 'error')})`).map((response) => {
    const items = itemsIn(response);
    if (/^\(\s*(;|\((define|declare)-fun|\n\))|^\(\n\)$/.test(response)) return 'model';
    return items.length > 0 ? `(${items.sort().join(' ')})`.replace(/\s+/g, ' ') : response;
  });
}

async function compare(text: string, backends: readonly Backend[]): Promise<void> {
  const expected = executable(text);
  for (const backend of backends) {
    const { output, failed } = await runScript(text, { backend });
    expect({ backend, failed, responses: responses(output) }).toEqual({
      backend,
      failed: /^\(error /m.test(expected),
      responses: responses(expected),
    });
  }
}

const standardOptions = `print-success produce-models produce-proofs produce-assertions produce-assignments
  produce-unsat-cores produce-unsat-assumptions global-declarations interactive-mode`.split(/\s+/);
const askAll = [...standardOptions, 'random-seed', 'verbosity', 'regular-output-channel', 'diagnostic-output-channel']
  .map((name) => `(get-option :${name})`)
  .join('');

describe('on every engine', () => {
  test.each(
    Object.entries({
      'the defaults of the options': `${askAll}(get-option :no-such-option)`,
      'options, which outlast a reset': `${standardOptions.map((name) => `(set-option :${name} true)`).join('')}
        (set-option :random-seed 3)(set-option :diagnostic-output-channel "stdout")${askAll}(reset)${askAll}`,
      'options with wrong values': `(set-option :print-success 1)(set-option :global-declarations yes)(set-option :verbosity high)
        (set-option :produce-models)(set-option print-success true)${askAll}`,
      information: `(set-info :status unsat)(set-info :status maybe)(set-info :file "a")(set-info :source |:named x|)(push 2)
        (get-info :status)(get-info :error-behavior)(get-info :assertion-stack-levels)(get-info name)(get-info)`,
      echo: '(echo "a ""b"" c")(echo "WARNING: x")(echo "")(echo a)(echo)(set-option :smtlib2_compliant true)(echo "a ""b""")',
      'malformed commands': `(push x)(pop 1)(check-sat-assuming)(check-sat-assuming (#b1))(get-value ())(get-model)(get-unsat-core 1)
        (set-logic)(set-logic NONSENSE)(set-logic QF_BV)(set-logic QF_BV)(reset now)(3)(assert #b1)(check-sat)(get-value (y))(check-sat`,
      'stray text before an option':
        'x (set-option :global-declarations true)(push)(declare-const p Bool)(pop)(assert p)(check-sat)',
      'names that only look like attributes': `(set-option :produce-assignments true)(declare-const |:named q| Bool)(declare-const include Bool)
        (assert (! |:named q| ; :named r
        :named |a b|))(define-fun d () Bool (not |a b|))(check-sat)(get-assignment)`,
      'named assertions among failing ones': `(set-option :produce-unsat-cores true)(declare-const p Bool)(declare-const q Bool)
        (assert (! r :named a))(assert (! p :named b))(assert (! q :named b))(assert q)(assert (! (not p) :named c))
        (check-sat)(get-unsat-core)`,
      'a model that is out of date':
        '(declare-const p Bool)(check-sat)(assert p)(get-value (p))(check-sat)(push)(get-model)',
      'reset-assertions inside a scope': `(set-option :produce-assertions true)(push)(declare-const p Bool)(assert (and p (not p)))
        (reset-assertions)(assert p)(get-assertions)(check-sat)(pop)(assert p)(get-assertions)`,
      'global names of terms': `(set-option :global-declarations true)(declare-const p Bool)(push 2)(assert (! (not p) :named n))(pop)(pop)
        (assert p)(check-sat)(check-sat-assuming (n))`,
      'a sort that comes back as another': `(push)(define-sort S () (_ BitVec 1))(declare-const a S)(assert (distinct a #b0 #b1))(check-sat)(pop)
        (define-sort S () (_ BitVec 2))(declare-const a S)(assert (distinct a #b00 #b01))(check-sat)`,
    }),
  )('%s', (_, text) =>
    compare(text, /BitVec|#b/.test(text) ? ['z3', ...librariesWith('bitVectors')] : [...backendNames]),
  );
});

describe('on the engines that have the theory', () => {
  const arithmetic: Backend[] = ['z3', ...librariesWith('integers', 'reals')];
  test.each<[string, string, Backend[]]>([
    [
      'functions that the logic leaves to the script',
      `(set-logic QF_UFLRA)(declare-fun |sin| (Real) Real)(declare-fun sin! (Real) Real)(define-fun exp ((x Real)) Real (+ x 1))
       (assert (and (= (sin 0) 5) (= (sin! 0) 6)))(check-sat)(get-value ((sin 0) (sin! 0) (exp 1) 1))(echo "sin!")
       (reset)(set-logic QF_UFLIA)(declare-fun log (Int) Int)(assert (= (log 1) 3))(check-sat)(get-value ((log 1) 1))`,
      arithmetic,
    ],
    [
      'sorts that the logic leaves to the script',
      `(set-logic QF_UF)${['List', 'Int', 'Array', 'String', 'Seq', 'Set', 'BitVec', 'Float32']
        .map(
          (sort, i) =>
            `(declare-sort ${sort} 0)(declare-const a${i} ${sort})(declare-const b${i} ${sort})(assert (distinct a${i} b${i}))`,
        )
        .join('')}(check-sat)(assert (= a1 b1))(check-sat)`,
      arithmetic,
    ],
    [
      'a list of its own',
      `(set-logic ALL)(declare-datatypes ((List 1)) ((par (T) ((nil) (insert (head T) (tail (List T)))))))(declare-const l (List Int))
       (assert (and ((_ is insert) l) (= (head l) 3) (= (tail l) (as nil (List Int)))))(check-sat)(get-value ((head l)))`,
      ['z3', 'cvc5'],
    ],
    [
      'the compliant mode, set after the logic',
      `(set-logic QF_LIA)(set-option :smtlib2_compliant true)(declare-const n Int)(assert ((_ divisible 7) n))(assert (< 8 n 20))
       (check-sat)(get-value (n))(assert (> n -1))(set-option :print-success false)(reset)(assert ((_ divisible 2) 3))(check-sat)`,
      arithmetic,
    ],
    [
      'a datatype that comes back as another',
      `(declare-const n Int)(assert (= n 1))(push)(declare-datatype T ((a) (b)))(declare-const x T)(assert (distinct x a b))(check-sat)(pop)
       (declare-datatype T ((a) (b) (c)))(declare-datatype T ((d)))(declare-const x T)(assert (distinct x a b))(check-sat)(get-value (x n))`,
      arithmetic,
    ],
    [
      'a recursive function that comes back as another',
      `(push)(define-fun-rec f ((n Int)) Int (ite (<= n 0) 0 (+ 1 (f (- n 1)))))(assert (distinct (f 2) 2))(check-sat)(pop)
       (define-fun-rec f ((n Int)) Int (ite (<= n 0) 0 (+ 2 (f (- n 1)))))(assert (distinct (f 2) 4))(check-sat)`,
      ['z3', 'auto'],
    ],
    [
      'literals beyond ASCII',
      '(declare-const |é| String)(assert (= |é| "né:named x"))(check-sat)(get-value (|é| (str.len |é|)))(echo "é")',
      ['z3', 'cvc5'],
    ],
  ])('%s', (_, text, backends) => compare(text, backends));
});

test('a model has all that is declared, under the names of the script', async () => {
  const text = `(set-logic QF_UFLIA)(declare-fun exp (Int Bool) Int)(push)(declare-const gone Int)(pop)(declare-const |a b| Bool)
    (declare-const x Int)(assert (= x 1))(check-sat)`;
  for (const backend of ['z3', ...librariesWith('integers', 'reals')] as const)
    expect(Object.keys((await runScript(text, { backend })).checks[0].model ?? {}).sort()).toEqual(['a b', 'exp', 'x']);
});

const LOGIC = '(set-logic QF_UFDTLIA)(declare-fun exp (Int) Int)';

test('random scripts', { timeout: 600_000 }, async () => {
  const name = fc.constantFrom('x', '|x|', 'y', 'exp', 'exp!', 'List', '|a :named b|', 'term', 'include');
  const label = fc.constantFrom('n', 'm', 'log', '|n 1|');
  const sort = fc.constantFrom('Int', 'Int', 'Bool', 'S', 'List');
  const fill = (template: TemplateStringsArray, ...parts: fc.Arbitrary<string | number>[]) =>
    fc.tuple(...parts).map((values) => String.raw(template, ...values));
  const number = fc.oneof(fc.constantFrom('x', 'y'), name, fc.nat(2), fill`(${name} ${fc.nat(1)})`);
  const atom = fc.oneof(name, label, fill`(${fc.constantFrom('<', '=', 'distinct')} ${number} ${number})`);
  const formula = fc.oneof(atom, fill`(not ${atom})`, fill`(=> ${atom} ${atom})`, fc.constant('false'));
  const command = fc.oneof(
    fill`(declare-const ${name} Int)`,
    fill`(declare-const ${name} ${sort})`,
    fill`(declare-fun ${name} (Int) ${sort})`,
    fill`(define-fun ${name} () Int ${number})`,
    fill`(declare-sort ${sort} 0)`,
    fill`(define-sort S () ${sort})`,
    fill`(declare-datatype S ((${fc.constantFrom('a', 'b')}) (c)))`,
    fill`(assert ${formula})`,
    fill`(assert ${formula})`,
    fill`(assert (! ${formula} :named ${label}))`,
    fill`(assert (=> ${atom} (! ${formula} :named ${label})))`,
    fill`(check-sat-assuming (${atom}))`,
    fill`(${fc.constantFrom('push', 'pop')} ${fc.nat(2)})`,
    fc.constantFrom('(check-sat)', '(check-sat)(get-model)', '(check-sat)(get-value ((+ 1 2)))', '(get-assertions)'),
    fc.constantFrom(
      '(push)',
      '(pop)',
      '(push)',
      '(pop)',
      '(reset-assertions)',
      '(reset)',
      '(echo "e") stray',
      '(get-info :assertion-stack-levels)',
    ),
  );
  const preamble = fc.subarray([
    ...['print-success', 'global-declarations', 'produce-unsat-cores', 'produce-assertions'].map(
      (option) => `(set-option :${option} true)`,
    ),
    LOGIC,
  ]);
  await fc.assert(
    fc.asyncProperty(
      preamble,
      fc.array(command, { minLength: 1, maxLength: 40, size: 'max' }),
      (settings, commands) => {
        // Backends also list their assertions unasked.
        const kept = commands.filter((each) => each !== '(get-assertions)' || settings.join().includes('assertions'));
        const text = [
          ...settings,
          '(declare-const x Int)(declare-const y Int)(declare-const term Bool)',
          ...kept,
          '(check-sat)',
        ].join('\n');
        // Without a logic, exp is Z3's own function, which no other engine has.
        const hasLogic = settings.includes(LOGIC);
        return compare(hasLogic ? text.replaceAll('(reset)', `(reset)${LOGIC}`) : text.replaceAll('exp', 'e'), [
          'z3',
          'yices',
        ]);
      },
    ),
    { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 40), endOnFailure: true },
  );
});
