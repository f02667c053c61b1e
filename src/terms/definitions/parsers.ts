/** Z3's parser, and what can be done only through it. */
import { Z3Error } from '../../low-level/errors';
import type { Z3_app, Z3_context, Z3_func_decl, Z3_parser_context, Z3_sort } from '../../low-level/generated/z3-types';
import { discard, Held } from '../../low-level/lifetime';
import { Z3 } from '../../low-level/z3';
import type { Core, FuncDecl } from '../index';
import { restoreList } from './datatype-layouts';

/** Any other way to make a parser in the home context must be followed by `restoreList` too. */
export function newParser<Name extends string>(core: Core<Name>): Held<Z3_parser_context> {
  const parser = new Held(Z3.mk_parser_context(core.ptr));
  restoreList(core);
  return parser;
}

function succeeds(call: () => unknown): boolean {
  try {
    call();
    return true;
  } catch (error) {
    if (error instanceof Z3Error && error.code !== 'busy') return false;
    throw error;
  }
}

const operatorParsers = new WeakMap<object, Held<Z3_parser_context>>();

/** What the name and numbers of a built-in operator mean for arguments of these sorts, if anything. */
export function operatorOver<Name extends string>(
  operator: FuncDecl<Name>,
  domain: readonly Z3_sort[],
): Z3_func_decl | undefined {
  const { core } = operator;
  const { ptr } = core;
  const name = operator.name() === 'if' ? 'ite' : `${operator.name()}`;
  const indices = operator.params().filter((parameter) => typeof parameter !== 'object');
  if (![name, ...indices].every((word) => /^[\w~!@$%^&*+=<>.?/-]+$/.test(`${word}`))) return undefined;
  const head = indices.length > 0 ? `(_ ${name} ${indices.join(' ')})` : name;
  const operands = domain.map((_, i) => `operand ${i}`);
  const term = domain.length > 0 ? `(${head} |${operands.join('| |')}|)` : head;
  const parser = operatorParsers.get(core) ?? newParser(core);
  operatorParsers.set(core, parser);
  let found: Z3_func_decl | undefined;
  const parse = (text: string) => core.definitions.adding(() => Z3.parser_context_from_string(ptr, parser.ptr, text));
  parse('(push)');
  for (const [i, sort] of domain.entries())
    Z3.parser_context_add_decl(ptr, parser.ptr, Z3.mk_func_decl(ptr, core.symbol(operands[i] as string), [], sort));
  succeeds(() => {
    const equation = Z3.ast_vector_get(ptr, parse(`(assert (let ((term ${term})) (= term term)))`), 0);
    found = Z3.get_app_decl(ptr, Z3.get_app_arg(ptr, equation as unknown as Z3_app, 0) as unknown as Z3_app);
  });
  parse('(pop)');
  return found;
}

/**
 * Makes a context forget recursive functions, as it does when a parser leaves their scope.
 * Returns those that stay, because a parser takes them for built-in ones.
 */
export function forgetFunctions(
  context: Z3_context,
  parser: Z3_parser_context,
  decls: readonly Z3_func_decl[],
): Set<Z3_func_decl> {
  Z3.parser_context_from_string(context, parser, '(push)');
  const add = (decl: Z3_func_decl): boolean => succeeds(() => Z3.parser_context_add_decl(context, parser, decl));
  // A parser passes over some without a word, and so takes them twice.
  const staying = [...new Set(decls)].filter((decl) => !add(decl) || add(decl));
  Z3.parser_context_from_string(context, parser, '(pop)');
  return new Set(staying);
}

/** A Fixedpoint's parser is the one that defines no `List`. */
function parsesAsRules(context: Z3_context, text: string): boolean {
  const fixedpoint = Z3.mk_fixedpoint(context);
  const parses = succeeds(() => Z3.fixedpoint_from_string(context, fixedpoint, `(set-logic QF_DT) ${text}`));
  discard(fixedpoint);
  return parses;
}

/** Only if a script can declare it. */
export function canForgetDatatype(context: Z3_context, name: string): boolean {
  return !/[|\\]/.test(name) && parsesAsRules(context, `(declare-sort |${name}| 0)`);
}

/** No other datatype may use it. */
export function forgetDatatype(context: Z3_context, name: string): void {
  parsesAsRules(context, `(push) (declare-datatype |${name}| ((only))) (pop)`);
}
