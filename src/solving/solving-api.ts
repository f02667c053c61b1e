import type { Undecided } from '../engines/results';
import type { Calls } from '../engines/z3/calls';
import { fixedpointCalls, fixedpointStrategy } from '../engines/z3/fixedpoint-calls';
import { optimizeCalls, optimizeStrategy } from '../engines/z3/optimize-calls';
import { defaultSolver, simpleSolver, solverCalls, solverForLogic } from '../engines/z3/solver-calls';
import type { Strategy } from '../journal/snapshot';
import { lanesOf } from '../lanes/lanes';
import { type RunOptions, requireOptions, splitOptions } from '../lanes/operation';
import type { CheckOptions } from '../lanes/progress';
import { finish, finishNow } from '../lanes/task';
import type { Handle } from '../low-level/addon';
import type {
  Z3_ast,
  Z3_ast_print_mode,
  Z3_fixedpoint,
  Z3_model,
  Z3_optimize,
  Z3_solver,
} from '../low-level/generated/z3-types';
import { steps, Z3 } from '../low-level/z3';
import { FuncInterp } from '../models/func-interp';
import { Model, type ModelCtor } from '../models/model';
import { type BackendSettings, backendSettings, backendsFor, useBackends } from '../search/backend-choice';
import { Driver } from '../search/driver';
import { optimizeChallengers, requireStrategy, type StrategyName } from '../search/schedule/challengers';
import { Schedule } from '../search/schedule/schedule';
import { StrategyChoice } from '../search/strategy-choice';
import type { Bool, Core, Expr } from '../terms';
import { Arith } from '../terms/arithmetic/arith';
import { Api, constructorFor } from '../terms/core/api';
import { AstVector } from '../terms/core/collections';
import { ParamDescrs } from '../terms/core/params';
import { requireArray, requireString } from '../terms/guards/checks';
import { type Formulas, flattenFormulas } from '../terms/logic/logic-api';
import { Fixedpoint, type FixedpointCtor } from './horn/fixedpoint';
import { Optimize, type OptimizeCtor, type OptimizeOptions } from './optimize/optimize';
import { type SimplifyOptions, simplification } from './simplify';
import type { InterpolationOptions } from './solver/interpolation';
import { type CheckArguments, Solver, type SolverCtor, type SolverOptions } from './solver/solver';

/** The answer of `prove`. */
export type ProofResult<Name extends string = 'main'> =
  | {
      /** The claim always holds. */
      status: 'valid';
      /** There is none. */
      counterexample?: undefined;
      /** There is none. */
      reason?: undefined;
    }
  | {
      /** The claim can fail. */
      status: 'invalid';
      /** Values for which it fails. */
      counterexample: Model<Name>;
      /** There is none. */
      reason?: undefined;
    }
  | (Undecided & {
      /** There is none. */
      counterexample?: undefined;
    });

/** How to prove. */
export interface ProveOptions<in out Name extends string = 'main'> extends CheckOptions, BackendSettings {
  /** What may be taken for granted. */
  assuming?: Formulas<Name>;
  /** As for a `Solver`. */
  strategy?: SolverOptions['strategy'];
}

/** The statistics check that a handle is of this kind and context. */
function adopting<Name extends string, H extends Handle>(
  driver: Driver<Name, H>,
  calls: Calls<H>,
  handle: H | undefined,
): Driver<Name, H> {
  if (handle === undefined) return driver;
  calls.statistics(driver.core.ptr, handle);
  driver.adopt(handle);
  return driver;
}

function solverDriver<Name extends string>(core: Core<Name>, strategy: Strategy, wanted?: StrategyName): Driver<Name> {
  return new Driver(core, strategy, 'Solver', new StrategyChoice(core, wanted));
}

const solverOptions = ['logic', 'strategy', ...backendSettings];

function createSolver<Name extends string>(
  core: Core<Name>,
  argument: string | SolverOptions | Z3_solver = {},
): Solver<Name> {
  if (typeof argument === 'number')
    return new Solver(adopting(solverDriver(core, defaultSolver), solverCalls, argument));
  const options: SolverOptions =
    typeof argument === 'string' ? { logic: argument } : requireOptions(argument, solverOptions);
  const [{ logic }, choice] = [options, backendsFor(core, options)];
  const driver = solverDriver(
    core,
    logic === undefined ? defaultSolver : solverForLogic(core.ptr, requireString(logic, 'the logic')),
    requireStrategy(options, 'bit-blast'),
  );
  useBackends(driver, choice);
  return new Solver(driver);
}

function createOptimize<Name extends string>(
  core: Core<Name>,
  argument: OptimizeOptions | Z3_optimize = {},
): Optimize<Name> {
  const [handle, options] =
    typeof argument === 'object'
      ? [undefined, requireOptions(argument, ['strategy', ...backendSettings])]
      : [argument, {}];
  const z3 = new Schedule(core, optimizeStrategy, optimizeChallengers, requireStrategy(options, 'descent'));
  const driver = adopting(new Driver(core, optimizeStrategy, 'Optimize', z3), optimizeCalls, handle);
  if (handle === undefined) useBackends(driver, backendsFor(core, options), 'Optimizer');
  return new Optimize(driver);
}

/** Solvers, and one-call ways to use them. */
export class SolvingApi<in out Name extends string> extends Api<Name> {
  /** Makes a solver. */
  readonly Solver: SolverCtor<Name> = constructorFor(Solver, (argument?: string | SolverOptions | Z3_solver) =>
    createSolver(this.core, argument),
  );

  /** Makes a solver that is Z3's incremental core alone, without the preprocessing that `Solver` picks. */
  readonly SimpleSolver: new () => Solver<Name> = constructorFor(
    Solver,
    () => new Solver(solverDriver(this.core, simpleSolver)),
  );

  /** Makes an optimizer. */
  readonly Optimize: OptimizeCtor<Name> = constructorFor(Optimize, (argument?: OptimizeOptions | Z3_optimize) =>
    createOptimize(this.core, argument),
  );

  /** Makes a set of Horn clauses or Datalog rules. */
  readonly Fixedpoint: FixedpointCtor<Name> = constructorFor(
    Fixedpoint,
    (handle?: Z3_fixedpoint) =>
      new Fixedpoint(adopting(new Driver(this.core, fixedpointStrategy, 'Fixedpoint'), fixedpointCalls, handle)),
  );

  /** Makes a model. */
  readonly Model: ModelCtor<Name> = constructorFor(Model, (handle?: Z3_model) => {
    if (handle !== undefined) Z3.model_get_num_consts(this.core.ptr, handle);
    return new Model(this.core, handle ?? Z3.mk_model(this.core.ptr));
  });

  /** A model of the formulas, if they have one. Options may come last. */
  async solve(...args: CheckArguments<Name, CheckOptions>): Promise<Model<Name> | 'unsat' | 'unknown'> {
    const solver = new this.Solver();
    try {
      return await this.solveUsing(solver, ...args);
    } finally {
      solver.release();
    }
  }

  /** Like `solve`, but adds the formulas to the given solver. */
  async solveUsing(
    solver: Solver<Name>,
    ...args: CheckArguments<Name, CheckOptions>
  ): Promise<Model<Name> | 'unsat' | 'unknown'> {
    const [formulas, options] = splitOptions<CheckOptions>(args);
    this.core.require(solver, Solver, 'a Solver').add(...(formulas as Formulas<Name>[]));
    const answer = await solver.check(options);
    return answer === 'sat' ? solver.model() : answer;
  }

  /** Whether a claim holds for all values of its unknowns; if not, values for which it fails. */
  async prove(claim: Bool<Name> | boolean, options: ProveOptions<Name> = {}): Promise<ProofResult<Name>> {
    const {
      assuming = [],
      timeout,
      signal,
      onProgress,
      ...settings
    } = requireOptions(options, ['assuming', 'strategy', 'timeout', 'signal', 'onProgress', ...backendSettings]);
    const solver = new this.Solver(settings);
    try {
      const found = await this.solveUsing(solver, assuming, this.core.boolSort.cast(claim).not(), {
        timeout,
        signal,
        onProgress,
      });
      if (found === 'unknown') return { status: 'unknown', reason: solver.reasonUnknown() };
      return found === 'unsat' ? { status: 'valid' } : { status: 'invalid', counterexample: found };
    } finally {
      solver.release();
    }
  }

  /**
   * A Craig interpolant: it follows from `a`, contradicts `b`, and has only the unknowns that both
   * have. Null if the two can hold together.
   */
  async interpolant(
    a: Formulas<Name>,
    b: Formulas<Name>,
    options: InterpolationOptions = {},
  ): Promise<Bool<Name> | null> {
    return (await this.interpolants([a, b], options))?.[0] ?? null;
  }

  /**
   * An interpolant between each part and the next. Each follows from its part and the interpolant
   * before, and the last contradicts the last part. Null if all the parts can hold together.
   */
  async interpolants(
    parts: readonly Formulas<Name>[],
    options: InterpolationOptions = {},
  ): Promise<Bool<Name>[] | null> {
    const { core } = this;
    if (requireArray(parts, 'parts').length < 2)
      throw new RangeError(`Expected at least two parts, got ${parts.length}`);
    const { interpolants }: typeof import('./solver/interpolation') = require('./solver/interpolation');
    return interpolants(
      core,
      parts.map((part) => core.ctx.And(flattenFormulas(core, [part]))),
      lanesOf(core).setup.isDeterministic ? { backend: 'z3', ...options } : options,
    );
  }

  /** An equal term that is simpler. It rejects if it is stopped. */
  async simplify<Term extends Expr<Name>>(term: Term, options: SimplifyOptions = {}): Promise<Term> {
    return finish(simplification(this.core, term, options, false)) as Promise<Term>;
  }

  /** Simplifies while the JavaScript thread waits. It throws if it is stopped. */
  simplifySync<Term extends Expr<Name>>(term: Term, options: SimplifyOptions = {}): Term {
    return finishNow(simplification(this.core, term, options, true)) as Term;
  }

  /** Describes the parameters of `simplify`. */
  simplifyHelp(): string {
    return Z3.simplify_get_help(this.core.ptr);
  }

  /** The parameters of `simplify`. */
  simplifyParamDescrs(): ParamDescrs<Name> {
    return new ParamDescrs(this.core, Z3.simplify_get_param_descrs(this.core.ptr));
  }

  /** The nonzero subresultants of two polynomials in `x`. */
  async polynomialSubresultants(
    p: Arith<Name>,
    q: Arith<Name>,
    x: Arith<Name>,
    options: RunOptions = {},
  ): Promise<AstVector<Name, Arith<Name>>> {
    const { core } = this;
    const terms = [p, q, x].map((term) => core.require(term, Arith, 'an Int or Real term'));
    return lanesOf(core).run(options, 'pristine', (lane) => {
      const copies = lane.import(terms.map(({ ptr }) => ptr)) as [Z3_ast, Z3_ast, Z3_ast];
      const result = steps.polynomial_subresultants(lane.context, ...copies);
      return (outcome) => new AstVector(core, lane.export(Z3.ast_vector_translate, outcome.get(result)));
    });
  }

  /** Stops all of this context's running and queued operations. Checks answer `unknown`. */
  interrupt(): void {
    lanesOf(this.core).interrupt();
    Z3.interrupt(this.core.ptr);
  }

  /** Chooses how terms and models print. */
  setPrintMode(mode: Z3_ast_print_mode): void {
    Z3.set_ast_print_mode(this.core.ptr, mode);
  }

  /** Whether it is a model. */
  isModel(value: unknown): value is Model<Name> {
    return this.core.is(value, Model);
  }

  /** Whether it is a function's interpretation. */
  isFuncInterp(value: unknown): value is FuncInterp<Name> {
    return this.core.is(value, FuncInterp);
  }
}
