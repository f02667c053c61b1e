/** Questions that take many checks. Each works on a fork, and leaves the solver as it is. */

import type { Findings } from '../engines/results';
import { checkQuery, cubeQuery, solverFamily } from '../engines/z3/solver-calls';
import { formulasOf, Journal } from '../journal/journal';
import { Operation, type RunOptions, stoppedError } from '../lanes/operation';
import { Z3Error } from '../low-level/errors';
import { Z3_decl_kind, type Z3_func_decl, type Z3_solver, Z3_sort_kind } from '../low-level/generated/z3-types';
import type { Model } from '../models/model';
import type { Expr } from '../terms/core/expr';
import { Signature } from '../terms/definitions/signature';
import { wrongType } from '../terms/guards/checks';
import type { Bool } from '../terms/logic/bool';
import type { Engine } from './driver';

/** Gives each of many operations what is left of one time limit. */
export function sharedLimit(options: RunOptions): () => RunOptions {
  const whole = new Operation(options);
  whole.end();
  return () => ({ timeout: whole.remaining(), signal: options.signal });
}

/** An enumeration that ended at `unknown` would look complete. */
export function requireAnswer<Name extends string>(findings: Findings<Name>): 'sat' | 'unsat' {
  if (findings.answer !== 'unknown') return findings.answer;
  if (findings.stopped) throw stoppedError(findings.stopped);
  throw new Z3Error(`The solver answered unknown: ${findings.reason}`, { code: 'unknown' });
}

export function modelOf<Name extends string>(findings: Findings<Name>): Model<Name> {
  const found = findings.model();
  if (!found) throw new Z3Error('there is no current model', { code: 'invalid-usage' });
  return found;
}

/** The model's names for such values mean nothing to the next check, so they cannot be blocked. */
function requireBlockable<Name extends string>(term: Expr<Name>): void {
  if (term.sort.mentions(Z3_sort_kind.Z3_UNINTERPRETED_SORT))
    throw wrongType('a term whose sort involves no uninterpreted sort', term);
}

export async function* solutions<Name extends string>(
  start: () => Engine<Name, Z3_solver>,
  terms: readonly Expr<Name>[],
  limit: () => RunOptions,
): AsyncGenerator<Model<Name>, void, undefined> {
  terms.forEach(requireBlockable);
  const fork = start();
  try {
    for (;;) {
      const findings = await fork.run(checkQuery([], false), limit());
      if (requireAnswer(findings) === 'unsat') return;
      const model = modelOf(findings);
      const another = fork.core.ctx.Or(terms.map((term) => term.neq(model.literalOf(term))));
      fork.add({ kind: 'assert', asts: [another], apply: solverFamily.assert });
      yield model;
    }
  } finally {
    fork.release();
  }
}

const innerOperators = [
  Z3_decl_kind.Z3_OP_FPA_BVWRAP,
  Z3_decl_kind.Z3_OP_FPA_BV2RM,
  Z3_decl_kind.Z3_OP_BIT2BOOL,
  Z3_decl_kind.Z3_OP_INTERNAL,
];

/**
 * The cube that Z3 found, without its literals on symbols and operators that the problem does not have: they mean
 * nothing to another solver, and some make it hang. A cube with fewer literals still covers its solutions.
 */
export function cubeIn<Name extends string>(findings: Findings<Name>, journal: Journal<Name, Z3_solver>): Bool<Name>[] {
  const literals = [...(findings.get('cube', 'vector') ?? [])] as Bool<Name>[];
  const core = literals[0]?.core;
  if (!core) return literals;
  const symbolsOf = (formulas: readonly Bool<Name>[]): Z3_func_decl[] => {
    const { functions, operators } = new Signature(
      core,
      formulas.map(({ ast }) => ast),
    );
    return [...functions, ...operators]
      .filter((decl) => decl.kind() === Z3_decl_kind.Z3_OP_UNINTERPRETED || innerOperators.includes(decl.kind()))
      .map(({ ptr }) => ptr);
  };
  const known = new Set(symbolsOf(formulasOf({ journal, assumptions: [] })));
  return literals.filter((literal) => symbolsOf([literal]).every((symbol) => known.has(symbol)));
}

export async function* cubes<Name extends string>(
  start: () => Engine<Name, Z3_solver>,
  variables: readonly Expr<Name>[],
  limit: () => RunOptions,
): AsyncGenerator<Bool<Name>[], void, undefined> {
  const fork = start();
  const { ctx } = fork.core;
  try {
    for (let remaining = variables; ; ) {
      const findings = await fork.run(cubeQuery(remaining, 0xffffffff), limit());
      if (findings.stopped) throw stoppedError(findings.stopped);
      const cube = cubeIn(findings, fork.state.journal);
      remaining = [...(findings.get('cube variables', 'vector') ?? [])];
      if (cube.some(ctx.isFalse)) return;
      yield cube;
      if (cube.every(ctx.isTrue)) return;
    }
  } finally {
    fork.release();
  }
}

/** The assumptions that an `unsat` rests on. Solvers made from tactics give no core, or one in other terms. */
export function coreAmong<Name extends string>(findings: Findings<Name>, candidates: Bool<Name>[]): Bool<Name>[] {
  const core = new Set(Array.from(findings.get('unsat_core', 'vector') ?? [], ({ ptr }) => ptr));
  const members = candidates.filter(({ ptr }) => core.delete(ptr));
  return members.length > 0 && core.size === 0 ? members : candidates;
}

/** Makes a fork's labels ordinary constants, and returns them: Z3 always assumes the labels that it tracks. */
export function untrack<Name extends string>(fork: Engine<Name, Z3_solver>): Bool<Name>[] {
  const labels: Bool<Name>[] = [];
  const changes = fork.state.journal.changes().map((change) => {
    const [formula, label] = change.asts as Bool<Name>[];
    if (change.kind !== 'track' || !formula || !label) return change;
    labels.push(label);
    return { kind: 'assert', asts: [label.implies(formula)], apply: solverFamily.assert };
  });
  fork.state = { ...fork.state, journal: Journal.of(changes) };
  return labels;
}

/** Drops one member of a core at a time, and keeps it only if the rest is satisfiable. */
export async function minimalCore<Name extends string>(
  fork: Engine<Name, Z3_solver>,
  assumptions: readonly Bool<Name>[],
  limit: () => RunOptions,
): Promise<Bool<Name>[] | null> {
  const labels = untrack(fork);
  const conflictAmong = async (candidates: Bool<Name>[]): Promise<Bool<Name>[] | null> => {
    const findings = await fork.run(checkQuery(candidates, false), limit());
    return requireAnswer(findings) === 'sat' ? null : coreAmong(findings, candidates);
  };
  try {
    let core = await conflictAmong([...assumptions, ...labels]);
    for (const member of core ?? []) {
      if (core?.includes(member)) core = (await conflictAmong(core.filter((other) => other !== member))) ?? core;
    }
    return core;
  } finally {
    fork.release();
  }
}
