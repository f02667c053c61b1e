/** Chooses the formulas on which cube-and-conquer splits a problem. */
import { Z3_decl_kind as Op } from '../low-level/generated/z3-types';
import { declaredVariables, isDimacs, readDimacs } from '../smtlib/syntax/dimacs';
import { isQuestion } from '../smtlib/syntax/script';
import { Source } from '../smtlib/syntax/source';
import { CommandStream } from '../smtlib/syntax/stream';
import { createContext } from '../solving/context';
import { BitVec } from '../terms/bit-vectors/bitvec';
import type { Expr } from '../terms/core/expr';

/** A problem without its questions, and formulas in SMT-LIB or variables of DIMACS. Whatever they are, their combinations cover every case. */
export interface Split {
  readonly problem: string;
  readonly atoms: string[];
}

const connectives = [Op.Z3_OP_AND, Op.Z3_OP_OR, Op.Z3_OP_NOT, Op.Z3_OP_XOR, Op.Z3_OP_IMPLIES, Op.Z3_OP_ITE];

/** An atom of more text would be sent with every job, and is a poor guess anyway. */
const MAX_ATOM_TEXT = 1000;

/** The atoms in most and in the shortest clauses, which decide most; then the low bits of bit-vectors. */
function candidates(assertions: readonly Expr[]): Expr[] {
  const terms = new Map(assertions.map((term) => [term.ptr, term]));
  const scores = new Map<Expr['ptr'], number>();
  const fixed = new Set<Expr['ptr']>();
  const words: BitVec[] = [];
  const bare = (term: Expr): Expr => (term.ctx.isNot(term) ? term.arg(0) : term);
  const given = new Set(terms.keys());
  for (const assertion of assertions) fixed.add(bare(assertion).ptr);
  for (const term of terms.values()) {
    const { ctx } = term;
    if (term instanceof BitVec && ctx.isAppOf(term, Op.Z3_OP_UNINTERPRETED)) words.push(term);
    const children = ctx.isApp(term) ? term.children() : [];
    const isGiven = given.has(term.ptr) && ctx.isAnd(term);
    for (const child of children) {
      const { ptr } = bare(child);
      if (isGiven) fixed.add(ptr);
      if (isGiven) given.add(child.ptr);
      scores.set(ptr, (scores.get(ptr) ?? 0) + 1 / children.length);
      if (!terms.has(child.ptr)) terms.set(child.ptr, child);
    }
  }
  const isAtom = (term: Expr): boolean =>
    term.ctx.isBool(term) &&
    term.ctx.isApp(term) &&
    !connectives.includes(term.decl().kind()) &&
    !term.ctx.isTrue(term) &&
    !term.ctx.isFalse(term);
  const atoms = [...terms.values()].filter((term) => !fixed.has(term.ptr) && isAtom(term));
  atoms.sort((a, b) => (scores.get(b.ptr) ?? 0) - (scores.get(a.ptr) ?? 0));
  const bits = [0, 1, 2, 3].flatMap((bit) =>
    words.flatMap((word) => (bit < word.size() ? word.extract(bit, bit).eq(1) : [])),
  );
  return [...atoms, ...bits];
}

/** The clauses are written again, so that more can follow whatever the file ended with. */
function splitClauses(source: Source, count: number): Split {
  const clauses = readDimacs(source);
  const scores = new Map<number, number>();
  for (const clause of clauses)
    for (const variable of clause.map(Math.abs)) scores.set(variable, (scores.get(variable) ?? 0) + 1 / clause.length);
  for (const [literal = 0, other] of clauses) if (other === undefined) scores.delete(Math.abs(literal));
  const best = [...scores].sort(([, a], [, b]) => b - a).slice(0, count);
  const lines = clauses.map((clause) => [...clause, 0].join(' '));
  return {
    problem: `p cnf ${declaredVariables(source.text)} ${clauses.length}\n${lines.join('\n')}`,
    atoms: best.map(([variable]) => `${variable}`),
  };
}

export function split(text: string, count: number): Split {
  const source = new Source(text).normalized();
  if (isDimacs(source)) return splitClauses(source, count);
  const ctx = createContext();
  try {
    const atoms: string[] = [];
    for (const candidate of candidates([...ctx.parseSmtlib2String(text)])) {
      if (atoms.length === count) break;
      const written = candidate.sexpr();
      if (written.length <= MAX_ATOM_TEXT) atoms.push(written);
    }
    const pieces = new CommandStream().push(source.text, true);
    const end = pieces.findIndex(({ name }) => name === 'exit');
    const kept = pieces.slice(0, end === -1 ? undefined : end).filter(({ name }) => !isQuestion(name));
    return { problem: kept.map((piece) => piece.text).join('\n'), atoms };
  } finally {
    ctx.release();
  }
}
