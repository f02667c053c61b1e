/** How an application is written: with the operator of the tags that builds it, or else as a call. */

import { Z3_decl_kind as Kind } from '../../../low-level/generated/z3-types';
import { rounding } from '../../floats/rounding';
import type { Expr } from '../../index';
import { Seq } from '../../strings/sequence';
import type { Doc } from './layout';
import { type Spelling, spelled } from './literals';
import { call, conditional, infix, type Phrase, prefix, subscript } from './phrases';

/** @internal */
export interface Operand extends Spelling {
  readonly term: Expr<string>;
  /** It is an Int that a Real beside it converts, so `beside` does not show the conversion. */
  readonly isConverted?: boolean;
}

function byKind(table: Record<string, string>): Map<Kind, string> {
  return new Map(
    Object.entries(table).flatMap(([symbol, kinds]) =>
      kinds.split(' ').map((kind) => [Kind[`Z3_OP_${kind}` as keyof typeof Kind], symbol] as const),
    ),
  );
}

/** Longer applications of these lean left. */
const chained = byKind({
  '+': 'ADD BADD FPA_ADD SEQ_CONCAT',
  '-': 'SUB BSUB FPA_SUB RE_DIFF SET_DIFFERENCE FINITE_SET_DIFFERENCE',
  '*': 'MUL BMUL FPA_MUL',
  '/': 'DIV IDIV BSDIV FPA_DIV',
  '%': 'MOD BSMOD FPA_REM',
  '&': 'BAND RE_INTERSECT SET_INTERSECT FINITE_SET_INTERSECT',
  '|': 'BOR RE_UNION SET_UNION FINITE_SET_UNION',
  '^': 'BXOR XOR',
  '&&': 'AND',
  '||': 'OR',
});

const binary = byKind({
  '**': 'POWER',
  '<<': 'BSHL',
  '>>': 'BASHR',
  '>>>': 'BLSHR',
  '<': 'LT SLT FPA_LT STRING_LT',
  '<=': 'LE SLEQ FPA_LE STRING_LE CHAR_LE SET_SUBSET FINITE_SET_SUBSET',
  '>': 'GT SGT FPA_GT',
  '>=': 'GE SGEQ FPA_GE',
  '==': 'EQ IFF',
  '!=': 'DISTINCT',
});

const unary = byKind({ '-': 'UMINUS BNEG FPA_NEG', '!': 'NOT', '~': 'BNOT RE_COMPLEMENT SET_COMPLEMENT' });

const rounded = new Set([Kind.Z3_OP_FPA_ADD, Kind.Z3_OP_FPA_SUB, Kind.Z3_OP_FPA_MUL, Kind.Z3_OP_FPA_DIV]);

/** SMT-LIB's names that are no identifiers. Others have `_` for `-`. */
const renamed: Readonly<Record<string, string>> = {
  '=>': 'implies',
  '=': 'equal',
  '~': 'equisatisfiable',
  're.++': 're.concat',
  're.*': 're.star',
  're.+': 're.plus',
  're.^': 're.power',
  const: 'const_array',
  default: 'array_default',
};

/** @internal */
export const operatorName = (name: string): string =>
  Object.hasOwn(renamed, name) ? (renamed[name] as string) : name.replace(/(?<=\w)-(?=\w)/g, '_');

/** Whether a reader of it knows its sort, and so that of a plain value beside it. */
const showsSort = ({ isPlain, isConverted }: Operand): boolean => !isPlain && !isConverted;

/** The operands of one operator. The first two meet before the others do, so one of them must show the sort. */
function sideBySide(operands: readonly Operand[], symbol = ''): Phrase[] {
  const pair = operands.slice(0, 2);
  const [isKnown, hasLiteral] = [pair.some(showsSort), pair.some(({ isPlain }) => isPlain)];
  return operands.map((operand, i) => {
    if (i < 2 && !isKnown && !(operand.isConverted && hasLiteral)) return operand.alone;
    const reading = /^([<>]=?|[/%])$/.test(symbol) ? operand.signed : /^[&|^]$/.test(symbol) && operand.bitwise;
    return reading || operand.beside;
  });
}

function operation(symbol: string, operands: readonly Operand[]): Spelling {
  const write = (phrases: readonly Phrase[]): Phrase =>
    phrases.length === 1 ? prefix(symbol, phrases[0] as Phrase) : infix(symbol, phrases as [Phrase]);
  const dividesWholes = (symbol === '/' || symbol === '**') && operands.slice(0, 2).every(({ whole }) => whole);
  const wholes = (): Phrase => write(operands.map(({ whole, beside }) => whole ?? beside));
  const phrase = dividesWholes ? wholes() : write(sideBySide(operands, symbol));
  const isWhole = /^([-+*/%]|\*\*)$/.test(symbol) && operands.every(({ whole }) => whole);
  return { ...spelled(phrase), whole: isWhole ? wholes() : undefined };
}

function choice([test, onTrue, onFalse]: readonly [Operand, Operand, Operand]): Spelling {
  const alone = conditional(test.alone, ...(sideBySide([onTrue, onFalse]) as [Phrase, Phrase]));
  // Between Real literals, a choice keeps its sort whatever is beside it.
  if (!onTrue.isPlain || !onFalse.isPlain || onTrue.term.sort === onTrue.term.core.realSort) return spelled(alone);
  return { alone, beside: conditional(test.alone, onTrue.beside, onFalse.beside), isPlain: true };
}

/** Where a signature gives the sorts. */
const declared = (operands: readonly Operand[]): Doc[] => operands.map(({ beside }) => beside.doc);

/** @internal */
export function spellDeclared(name: string, operands: readonly Operand[]): Spelling {
  return spelled(call(name, declared(operands)));
}

/**
 * `asCall` writes the operator's name and indices before the arguments.
 * @internal
 */
export function spellBuiltIn(
  kind: Kind,
  operands: readonly Operand[],
  asCall: (args: Doc[]) => Phrase,
): Spelling & Pick<Operand, 'isConverted'> {
  const [first, ...rest] = operands;
  if (!first) return spelled(asCall([]));
  const symbol = chained.get(kind) ?? (rest.length === 1 ? binary.get(kind) : undefined) ?? unary.get(kind);
  if (rounded.has(kind)) {
    if (first.term.ptr === rounding(first.term.core, undefined).ptr) return operation(symbol as string, rest);
  } else if (symbol && (rest.length > 0 || unary.has(kind))) {
    return operation(symbol, operands);
  } else if (symbol && kind !== Kind.Z3_OP_SUB) {
    return first;
  }
  const isString = first.term instanceof Seq && first.term.sort.isString();
  if (kind === Kind.Z3_OP_ITE) return choice(operands as [Operand, Operand, Operand]);
  if (kind === Kind.Z3_OP_SELECT || kind === (isString ? Kind.Z3_OP_SEQ_AT : Kind.Z3_OP_SEQ_NTH))
    return spelled(subscript(first.alone, declared(rest)));
  if (kind === Kind.Z3_OP_FINITE_SET_IN) return spelled(subscript((rest[0] as Operand).alone, declared([first])));
  const known = new Set(operands.filter(showsSort).map(({ term }) => term.sort));
  const alone = asCall(
    operands.map((each) => (each.isPlain && known.has(each.term.sort) ? each.beside : each.alone).doc),
  );
  if (kind === Kind.Z3_OP_TO_REAL) return { alone, beside: first.alone, isConverted: true };
  const isText = kind === Kind.Z3_OP_SEQ_TO_RE && (first.term as Seq<string>).isText();
  return isText ? { alone, beside: first.alone, isPlain: true } : spelled(alone);
}
