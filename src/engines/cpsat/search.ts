/** One check, which may take several of CP-SAT's solves. */

import type { Operation } from '../../lanes/operation';
import type { Task } from '../../lanes/task';
import type { Ast } from '../../terms';
import { has } from '../integers/bounds';
import { anyOf, type Domain, Refusal, refuse, type Variable, valueOfSum } from '../integers/program';
import { Formulation, type Request } from './formulation';
import { solve } from './library';
import type { Response } from './messages';
import { type Parameters, safeguards } from './parameters';
import { type Plan, relaxed, type Statement } from './plan';
import { crewOf, isSmall, MOMENT } from './workers';

export interface Solution {
  valueAt(variable: Variable): number;
  /** Zero without a goal. */
  readonly cost: number;
}

/** Seconds, at least, for a search that the check can do without. */
const TIME_FOR_EXTRAS = 2;

/** The statistics say what has been recognized. */
const structures = new Map<Statement['kind'], string>([
  ['allDifferent', 'all-different constraints'],
  ['exactlyOne', 'exactly-one constraints'],
  ['element', 'element constraints'],
  ['max', 'maximum constraints'],
  ['circuit', 'circuit constraints'],
  ['disjoint', 'no-overlap constraints'],
]);

/** Loaded late, since the protobuf library takes a while. */
const messages = (): typeof import('./messages') => require('./messages');

export class Search<in out Name extends string> {
  best: Solution | undefined;
  /** There is no solution but `best`, or none that is cheaper. */
  isExhausted = false;
  /** No solution costs less. */
  least = -Infinity;
  /** It has found nothing within the bounds that it guessed. */
  hasGuessedInVain = false;
  readonly statistics = new Map<string, number>();
  private readonly started = performance.now();

  constructor(
    private readonly operation: Operation,
    private readonly options: Parameters,
    private readonly hint: ReadonlyMap<Variable, number> = new Map(),
    /** Seconds after which any solution will do. */
    private readonly patience = Infinity,
  ) {}

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  *run(formulation: Formulation<Name>): Task<void> {
    this.least = formulation.leastCost;
    for (const key of structures.values()) this.count(key, 0);
    for (const { kind } of formulation.plan?.statements ?? []) this.count(structures.get(kind), 1);
    if (!formulation.isBounded && !(yield* this.findBounds(formulation))) return;
    const { plan } = formulation;
    const response = plan && (yield* this.improve(plan));
    this.isExhausted = !response || response.status === 'optimal' || response.status === 'infeasible';
    if (response?.status === 'feasible')
      this.least = Math.max(this.least, response.bound + (plan?.cost?.constant ?? 0));
  }

  /** Suspects that are enough for a check to have no solution: all, if it finds no fewer in time. */
  *coreOf(request: Request<Name>, suspects: readonly Ast<Name>[]): Task<readonly Ast<Name>[]> {
    if (suspects.length === 0) return suspects;
    const part = this.operation.part(1000 * this.timeForExtras());
    // The answer must not be lost to the check's own deadline.
    part.shorten(this.operation.remaining() / 2);
    this.operation.onStop(() => part.stop('canceled'));
    try {
      return (yield* new Search<Name>(part, this.options).findCore({ ...request, cost: undefined })) ?? suspects;
    } catch (error) {
      if (error instanceof Refusal) return suspects;
      throw error;
    }
  }

  /** Under assumptions CP-SAT has only one worker, so it gets them only once the answer is known. */
  private *findCore(request: Request<Name>): Task<Ast<Name>[] | undefined> {
    const open = yield* Formulation.of(request, this.operation, () => false);
    if (!open?.plan) return open && [];
    const plan = open.isBounded ? open.plan : open.guessed(open.radii()[0] as number);
    // After its presolve, a core may name literals that were never assumed.
    const response = plan && (yield* this.solve(plan, { num_workers: 1, cp_model_presolve: false }));
    if (response?.status !== 'infeasible') return undefined;
    const core = [...new Set(response.core)].map((literal) => open.suspects.get(literal) as Ast<Name>);
    if (open.isBounded) return core;
    // It may rest on the guesses.
    const members = new Set(core.map(({ ast }) => ast));
    const proof = yield* Formulation.of(request, this.operation, ({ ast }) => members.has(ast));
    return proof && (yield* this.isRefuted(proof)) ? core : undefined;
  }

  /** Looks for solutions within guessed bounds. True if their cost has left the rest of the search with proved ones. */
  private *findBounds(formulation: Formulation<Name>): Task<boolean> {
    let radius = 0;
    for (const [i, each] of formulation.radii().entries()) {
      const plan = formulation.guessed(each);
      // Far from what the problem's numbers suggest, a solution is found soon or never.
      const limit = i > 0 ? { max_time_in_seconds: this.timeForExtras() } : {};
      const response = plan && (yield* this.solve(plan, { stop_after_first_solution: true, ...limit }));
      if (plan && response) this.keep(plan, response);
      radius = each;
      if (this.best) break;
      if (i === 0 && response?.status === 'unknown') return false;
      if (i === 0) this.isExhausted = yield* this.isRefuted(formulation);
      if (this.isExhausted) return false;
    }
    this.hasGuessedInVain = !this.best;
    if (!this.best || !formulation.cost) return false;
    formulation.requireCostBelow(this.best.cost);
    if (formulation.isBounded) return true;
    const [first, plan] = [this.best, formulation.guessed(radius)];
    const status = plan ? (yield* this.improve(plan)).status : 'infeasible';
    if (status !== 'optimal' && status !== 'infeasible') return false;
    if (this.best !== first) formulation.requireCostBelow(this.best.cost);
    if (formulation.isBounded) return true;
    this.isExhausted = yield* this.isRefuted(formulation, this.timeLimit());
    return false;
  }

  private *isRefuted({ plan }: Formulation<Name>, limit: Parameters = {}): Task<boolean> {
    return !plan || (yield* this.solve({ ...relaxed(plan), assumptions: [] }, limit)).status === 'infeasible';
  }

  private count(key: string | undefined, amount: number): void {
    if (key) this.statistics.set(key, (this.statistics.get(key) ?? 0) + amount);
  }

  private timeForExtras(): number {
    return Math.max(TIME_FOR_EXTRAS, 4 * this.seconds);
  }

  private timeLimit(): Parameters {
    return this.patience === Infinity ? {} : { max_time_in_seconds: Math.max(this.patience - this.seconds, 0) };
  }

  /** The C API tells of no solution before the end, so a search that has none in time starts again. */
  private *improve(plan: Plan): Task<Response> {
    const response = this.keep(plan, yield* this.solve(plan, this.timeLimit()));
    if (response.status !== 'unknown' || this.best || this.patience === Infinity) return response;
    return this.keep(plan, yield* this.solve(plan, { stop_after_first_solution: true }));
  }

  private keep({ domains, cost }: Plan, response: Response): Response {
    if (response.status !== 'feasible' && response.status !== 'optimal') return response;
    const valueAt = (variable: Variable): number => response.values.get(variable) ?? anyOf(domains[variable] as Domain);
    this.best = { valueAt, cost: cost ? valueOfSum(cost, valueAt) : 0 };
    return response;
  }

  /** A small problem first gets a moment with one worker, which starts far sooner than many. */
  private *solve(plan: Plan, own: Parameters): Task<Response> {
    const parameters = { ...this.options, ...own };
    const hint = new Map([...this.hint].filter(([variable, value]) => has(plan.domains[variable] as Domain, value)));
    if (parameters.num_workers || !isSmall(plan)) return yield* this.solveOnce(plan, parameters, hint);
    const max_time_in_seconds = Math.min(MOMENT, own.max_time_in_seconds ?? Infinity);
    const first = yield* this.solveOnce(plan, { ...parameters, num_workers: 1, max_time_in_seconds }, hint);
    const isBetterWanted = first.status === 'feasible' && !own.stop_after_first_solution;
    if (first.status !== 'unknown' && !isBetterWanted) return first;
    const second = yield* this.solveOnce(plan, parameters, isBetterWanted ? first.values : hint);
    const costIn = ({ values }: Response): number =>
      values.size > 0 && plan.cost ? valueOfSum(plan.cost, (variable) => values.get(variable) as number) : Infinity;
    return costIn(first) < costIn(second) ? first : second;
  }

  private *solveOnce(plan: Plan, given: Parameters, hint: ReadonlyMap<Variable, number>): Task<Response> {
    const { operation } = this;
    const { writeModel, writeParameters, readResponse } = messages();
    if (operation.stopped) return readResponse(new Uint8Array(), plan);
    const { workers, niceness } = crewOf(given.num_workers);
    const parameters = { ...given, num_workers: workers, ...safeguards };
    const manner = { niceness, abandons: !plan.cost };
    const response = readResponse(
      yield* solve(writeModel(plan, hint), writeParameters(parameters), operation, manner),
      plan,
    );
    if (response.status === 'invalid') refuse(`this problem: ${response.remark.split('\n')[0]}`);
    for (const [key, value] of response.statistics) this.count(key, value);
    return response;
  }
}
