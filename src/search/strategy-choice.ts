/**
 * Chooses which of Z3's solvers stands behind a `new Solver()`.
 *
 * Z3's default sets up every theory and a pipeline of tactics, which costs several times as much as
 * a small problem does. So a small linear problem first goes to the SMT core for its logic, under a
 * limit counted in Z3's own steps. If that does not decide it, the default takes over for good.
 */

import type { Blueprint, Snapshot } from '../engines/z3/replica';
import { defaultSolver, solverBlueprint, solverForLogic } from '../engines/z3/solver-calls';
import { type Journal, PUSH } from '../journal/journal';
import type { Z3_context, Z3_solver } from '../low-level/generated/z3-types';
import { Z3 } from '../low-level/z3';
import type { Ast } from '../terms/core/ast';
import { buildParams } from '../terms/core/params';
import { Feature, fragmentOf } from '../terms/walking/fragment';
import type { Query, Strategy } from './driver';

const MAX_SUBTERMS = 2000;
const STEP_LIMIT = 20_000;

function coreFor(logic: string): Blueprint<Z3_solver> {
  const parameters = [
    { name: 'smt.logic', value: logic, isDouble: false },
    { name: 'rlimit', value: STEP_LIMIT, isDouble: false },
  ];
  return solverBlueprint((context) => {
    const params = buildParams(context, parameters);
    const solver = Z3.mk_simple_solver(context);
    Z3.solver_set_params(context, solver, params);
    return solver;
  });
}

const cores = new Map<number, Blueprint<Z3_solver>>([
  [0, coreFor('QF_UF')],
  [Feature.int, coreFor('QF_LIA')],
  [Feature.real, coreFor('QF_LRA')],
  [Feature.bitVec, coreFor('QF_BV')],
  [Feature.int | Feature.functions, coreFor('QF_UFLIA')],
]);

const trials = new Set(cores.values());

/** The standard logics that Z3 has a strategy for. */
const knownLogic =
  /^(QF_(UF|BV|ABV|UFBV|AUFBV|AUFLIA|IDL|RDL|LIA|LRA|NIA|NRA|FP|BVFP|AX|ALIA|UFIDL|UFLIA|UFLRA)|AUFLIA|AUFLIRA|AUFNIRA|UFNIA|UFLRA|LRA|NRA|LIA|UFBV|BV|HORN)$/;

export class SolverStrategy<Name extends string> implements Strategy<Name, Z3_solver> {
  /** Of all terms so far, popped ones too: changing back and forth would rebuild the solver each time. */
  private features = 0;
  private script: { journal: Journal<Name, Z3_solver>; blueprint: Blueprint<Z3_solver> } | undefined;

  /** `isSmall` starts false in a context whose parameters the step limit could override. */
  constructor(
    private readonly home: Z3_context,
    private isSmall: boolean,
  ) {}

  /** A script's logic picks the strategy, as in the z3 executable, for as long as the script is all there is. */
  followScript(journal: Journal<Name, Z3_solver>, logic: string): void {
    if (knownLogic.test(logic)) this.script = { journal, blueprint: solverForLogic(this.home, logic) };
  }

  choose(
    { blueprint, settings, journal }: Snapshot<Name, Z3_solver>,
    query: Query<Name, Z3_solver>,
  ): Blueprint<Z3_solver> {
    if (blueprint !== defaultSolver) return blueprint;
    if (this.isSmall) {
      const isPlain = query.restartable === true && settings.every(({ parameter }) => parameter?.name === 'timeout');
      const size = isPlain ? this.sizeOf(journal) : undefined;
      const core = size !== undefined && this.measure(query.asts, size) !== undefined && cores.get(this.features);
      if (core) return core;
      this.isSmall = false;
    }
    return this.script?.journal === journal && query.asts.length === 0 ? this.script.blueprint : blueprint;
  }

  giveUp(blueprint: Blueprint<Z3_solver>): boolean {
    const wasTrial = this.isForSmall(blueprint);
    if (wasTrial) this.isSmall = false;
    return wasTrial;
  }

  isForSmall(blueprint: Blueprint<Z3_solver>): boolean {
    return trials.has(blueprint);
  }

  fork(): SolverStrategy<Name> {
    return Object.assign(new SolverStrategy<Name>(this.home, this.isSmall), { features: this.features });
  }

  /** Measures only the entries that no earlier check has. */
  private sizeOf(journal: Journal<Name, Z3_solver>): number | undefined {
    if (journal.length > MAX_SUBTERMS) return undefined;
    const unmeasured: Journal<Name, Z3_solver>[] = [];
    let entry = journal;
    for (; entry.parent && entry.measured === undefined; entry = entry.parent) unmeasured.push(entry);
    let size = entry.measured?.size ?? 0;
    this.features |= entry.measured?.features ?? 0;
    for (const next of unmeasured.reverse()) {
      const { kind = PUSH, asts = [] } = next.change ?? {};
      const grown = ['assert', 'track', PUSH].includes(kind) ? this.measure(asts, size) : undefined;
      if (grown === undefined) return undefined;
      size = grown;
      next.measured = { size, features: this.features };
    }
    return size;
  }

  private measure(asts: readonly Ast<Name>[], size: number): number | undefined {
    if (asts.length === 0) return size;
    const fragment = fragmentOf(
      this.home,
      asts.map(({ ast }) => ast),
      MAX_SUBTERMS - size,
    );
    this.features |= fragment?.features ?? 0;
    return fragment && size + fragment.size;
  }
}
