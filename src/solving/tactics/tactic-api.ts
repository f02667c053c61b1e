import { refuseIfDeterministic } from '../../lanes/determinism';
import type { Z3_context, Z3_goal, Z3_params, Z3_simplifier, Z3_tactic } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import type { Core } from '../../terms';
import { Api, constructorFor } from '../../terms/core/api';
import { Params, type ParamsCtor, type ParamsLike } from '../../terms/core/params';
import { requireFirst, requireInteger, requireString, times, UINT_MAX } from '../../terms/guards/checks';
import type { LogicApi } from '../../terms/logic/logic-api';
import { Goal, type GoalCtor } from './goal';
import { Probe, type ProbeCtor, probeOperation, toProbe } from './probe';
import { combine } from './rebuildable';
import { Simplifier, type SimplifierCtor } from './simplifier';
import { Tactic, type TacticCtor, toTactic } from './tactic';

/** A tactic, or the name of one. */
export type TacticLike<Name extends string> = Tactic<Name> | string;

function fold<Name extends string>(
  core: Core<Name>,
  make: typeof Z3.tactic_and_then,
  tactics: unknown[],
): Tactic<Name> {
  requireFirst(tactics, 'tactic');
  return tactics
    .map((tactic) => toTactic(core, tactic))
    .reduce((left, right) => combine(Tactic<Name>, core, [left, right], make));
}

function catalogue(
  context: Z3_context,
  count: number,
  nameAt: typeof Z3.get_tactic_name,
  describe: typeof Z3.tactic_get_descr,
): Map<string, string> {
  return new Map(times(count, (i) => nameAt(context, i)).map((name) => [name, describe(context, name)]));
}

/** Goals, tactics, probes and simplifiers. */
export class TacticApi<in out Name extends string> extends Api<Name> {
  /** Makes a goal. */
  readonly Goal: GoalCtor<Name> = constructorFor(
    Goal,
    (models: boolean | Z3_goal = true, unsatCores = false, proofs?: boolean) => {
      const { core } = this;
      if (typeof models === 'number') Z3.goal_size(core.ptr, models);
      return new Goal(
        core,
        typeof models === 'number' ? models : Z3.mk_goal(core.ptr, models, unsatCores, proofs ?? false),
      );
    },
  );

  /** Makes a tactic. */
  readonly Tactic: TacticCtor<Name> = constructorFor(Tactic, (name: string | Z3_tactic) => {
    if (typeof name !== 'number') return toTactic(this.core, name);
    Z3.tactic_get_help(this.core.ptr, name);
    return new Tactic(this.core, name);
  });

  /** Makes a probe. */
  readonly Probe: ProbeCtor<Name> = constructorFor(Probe, (name: string | number) => toProbe(this.core, name));

  /** Makes a simplifier. */
  readonly Simplifier: SimplifierCtor<Name> = constructorFor(Simplifier, (name: string | Z3_simplifier) => {
    const { core } = this;
    if (typeof name === 'number') Z3.simplifier_get_help(core.ptr, name);
    if (typeof name === 'number') return new Simplifier(core, name);
    requireString(name, "the simplifier's name");
    return combine(Simplifier<Name>, core, [], (context) => Z3.mk_simplifier(context, name));
  });

  /** Makes a set of parameters. */
  readonly Params: ParamsCtor<Name> = constructorFor(Params, (handle?: Z3_params) => {
    if (handle !== undefined) Z3.params_to_string(this.core.ptr, handle);
    return new Params(this.core, handle ?? Z3.mk_params(this.core.ptr));
  });

  /** Each tactic on the subgoals of the one before. */
  AndThen(first: TacticLike<Name>, second: TacticLike<Name>, ...rest: TacticLike<Name>[]): Tactic<Name> {
    return fold(this.core, Z3.tactic_and_then, [first, second, ...rest]);
  }

  /** The first tactic that does not fail. */
  OrElse(first: TacticLike<Name>, second: TacticLike<Name>, ...rest: TacticLike<Name>[]): Tactic<Name> {
    return fold(this.core, Z3.tactic_or_else, [first, second, ...rest]);
  }

  /** `second` on the subgoals of `first`, in parallel. */
  ParAndThen(first: TacticLike<Name>, second: TacticLike<Name>): Tactic<Name> {
    refuseIfDeterministic(this.core, 'ParAndThen');
    return fold(this.core, Z3.tactic_par_and_then, [first, second]);
  }

  /** All in parallel; the first to succeed wins. */
  ParOr(...tactics: TacticLike<Name>[]): Tactic<Name> {
    const { core } = this;
    refuseIfDeterministic(core, 'ParOr');
    requireFirst(tactics, 'tactic');
    const parts = tactics.map((tactic) => toTactic(core, tactic));
    return combine(Tactic<Name>, core, parts, (context, ...handles) => Z3.tactic_par_or(context, handles));
  }

  /** The tactic again and again, until nothing changes or `max` is reached. */
  Repeat(tactic: TacticLike<Name>, max = UINT_MAX): Tactic<Name> {
    const { core } = this;
    requireInteger(max, 'the maximum', 0, UINT_MAX);
    return combine(Tactic<Name>, core, [toTactic(core, tactic)], (context, inner) =>
      Z3.tactic_repeat(context, inner, max),
    );
  }

  /** The tactic, failing after `ms` milliseconds. */
  TryFor(tactic: TacticLike<Name>, ms: number): Tactic<Name> {
    const { core } = this;
    requireInteger(ms, 'the time', 0, UINT_MAX);
    return combine(Tactic<Name>, core, [toTactic(core, tactic)], (context, inner) =>
      Z3.tactic_try_for(context, inner, ms),
    );
  }

  /** The tactic where the probe holds; otherwise nothing. */
  When(probe: Probe<Name>, tactic: TacticLike<Name>): Tactic<Name> {
    const { core } = this;
    return combine(Tactic<Name>, core, [toProbe(core, probe), toTactic(core, tactic)], Z3.tactic_when);
  }

  /** One of two tactics, by a probe. */
  Cond(probe: Probe<Name>, onTrue: TacticLike<Name>, onFalse: TacticLike<Name>): Tactic<Name> {
    const { core } = this;
    return combine(
      Tactic<Name>,
      core,
      [toProbe(core, probe), toTactic(core, onTrue), toTactic(core, onFalse)],
      Z3.tactic_cond,
    );
  }

  /** Does nothing. */
  Skip(): Tactic<Name> {
    return combine(Tactic<Name>, this.core, [], Z3.tactic_skip);
  }

  /** Always fails. */
  Fail(): Tactic<Name> {
    return combine(Tactic<Name>, this.core, [], Z3.tactic_fail);
  }

  /** Fails where the probe holds. */
  FailIf(probe: Probe<Name>): Tactic<Name> {
    return combine(Tactic<Name>, this.core, [toProbe(this.core, probe)], Z3.tactic_fail_if);
  }

  /** Fails unless the goal is empty or contains `false`. */
  FailIfNotDecided(): Tactic<Name> {
    return combine(Tactic<Name>, this.core, [], Z3.tactic_fail_if_not_decided);
  }

  /** The tactic with parameters. */
  With(tactic: TacticLike<Name>, params: ParamsLike<Name>): Tactic<Name> {
    return toTactic(this.core, tactic).usingParams(params);
  }

  /** The names of all tactics, each with what it does. */
  tactics(): Map<string, string> {
    const { ptr } = this.core;
    return catalogue(ptr, Z3.get_num_tactics(ptr), Z3.get_tactic_name, Z3.tactic_get_descr);
  }

  /** The names of all probes, each with what it measures. */
  probes(): Map<string, string> {
    const { ptr } = this.core;
    return catalogue(ptr, Z3.get_num_probes(ptr), Z3.get_probe_name, Z3.probe_get_descr);
  }

  /** The names of all simplifiers, each with what it does. */
  simplifiers(): Map<string, string> {
    const { ptr } = this.core;
    return catalogue(ptr, Z3.get_num_simplifiers(ptr), Z3.get_simplifier_name, Z3.simplifier_get_descr);
  }

  /** Whether it is a probe. */
  isProbe(value: unknown): value is Probe<Name> {
    return this.core.is(value, Probe);
  }

  /** Whether it is a tactic. */
  isTactic(value: unknown): value is Tactic<Name> {
    return this.core.is(value, Tactic);
  }

  /** Whether it is a goal. */
  isGoal(value: unknown): value is Goal<Name> {
    return this.core.is(value, Goal);
  }
}

declare module '../../terms/context' {
  interface Context<in out Name extends string = 'main'> {
    /** One of two terms by a condition, or one of two tactics by a probe. */
    readonly If: ((condition: Probe<Name>, onTrue: Tactic<Name>, onFalse: Tactic<Name>) => Tactic<Name>) &
      LogicApi<Name>['If'];
    /** The negation of a formula or probe. */
    readonly Not: ((probe: Probe<Name>) => Probe<Name>) & LogicApi<Name>['Not'];
    /** All of the formulas, or probes, hold; `true` if there are none. */
    readonly And: LogicApi<Name>['And'] & ((...probes: Probe<Name>[]) => Probe<Name>);
    /** At least one of the formulas, or probes, holds; `false` if there are none. */
    readonly Or: LogicApi<Name>['Or'] & ((...probes: Probe<Name>[]) => Probe<Name>);
  }
}

/**
 * Lets the connectives take probes, which the terms layer knows nothing of.
 * @internal
 */
export function extendConnectives<Name extends string>(core: Core<Name>): void {
  type Connective = (...args: never[]) => unknown;
  const { ctx } = core;
  const onProbes: Record<'If' | 'Not' | 'And' | 'Or', Connective> = {
    If: ctx.Cond,
    Not: (probe: Probe<Name>) => core.own(probe).not(),
    And: (...probes: unknown[]) => probeOperation(core, Z3.probe_and, probes),
    Or: (...probes: unknown[]) => probeOperation(core, Z3.probe_or, probes),
  };
  for (const [name, onProbe] of Object.entries(onProbes)) {
    const onTerms: Connective = ctx[name as keyof typeof onProbes];
    Object.assign(ctx, {
      [name]: (...args: never[]) => ((args[0] as unknown) instanceof Probe ? onProbe : onTerms)(...args),
    });
  }
}
