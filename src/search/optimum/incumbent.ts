import { deferBounds } from '../../engines/bounds';
import { Results } from '../../engines/results';
import { formulasOf, type Question } from '../../journal/journal';
import type { Aim } from '../../journal/objectives';
import { lanesOf } from '../../lanes/lanes';
import type { ObjectiveProgress, Watch } from '../../lanes/progress';
import { Z3Error } from '../../low-level/errors';
import type { StopReason } from '../../low-level/jobs';
import { Held } from '../../low-level/lifetime';
import type { Model } from '../../models/model';
import type { Core } from '../../terms';
import { Rational } from '../../terms/values/rational';
import { compare, type Measure, measureOf } from './measure';

/** Lexicographically. Any costs beat none. */
function isBetter(costs: readonly Rational[], old: readonly (Rational | undefined)[]): boolean {
  const orders = costs.map((cost, i) => (old[i] ? compare(cost, old[i]) : -1));
  return (orders.find((order) => order !== 0) ?? 0) < 0;
}

/** The costs behind what a watch shows, where several searches for one objective may report. */
const shown = new WeakMap<ObjectiveProgress, { cost?: Rational; least?: Rational }>();

/** The best model so far for objectives in lexicographic order, and what is proved about them. Searches may share one. */
export class Incumbent<in out Name extends string> {
  readonly measures: readonly Measure<Name>[];
  model: Model<Name> | undefined;
  costs: readonly Rational[] = [];
  /** Each holds where the earlier objectives are at their optima. */
  readonly least: (Rational | undefined)[];

  constructor(
    private readonly core: Core<Name>,
    aims: readonly Aim<Name>[],
    private readonly watch?: Watch,
    private readonly onBetter?: (model: Model<Name>) => void,
  ) {
    this.measures = aims.map((aim) => measureOf(core.ctx, aim));
    this.least = this.measures.map(({ range }) => range && new Rational(range[0]));
  }

  /** The first objective that is not known to be at its optimum. */
  get stage(): number {
    const { costs, least } = this;
    const open = least.findIndex((bound, i) => !bound || !costs[i] || compare(bound, costs[i]) < 0);
    return open < 0 ? least.length : open;
  }

  get isOptimal(): boolean {
    return this.model !== undefined && this.stage === this.measures.length;
  }

  /** The model must satisfy the assertions. It throws if an objective has no rational value there. */
  offer(model: Model<Name>): void {
    const costs = this.measures.map((measure) => measure.costIn(model));
    if (this.model && !isBetter(costs, this.costs)) return;
    [this.model, this.costs] = [model, costs];
    this.show();
    this.onBetter?.(model);
  }

  /** For what Z3's optimizer has reached when it is stopped, which may be no model at all. */
  offerIfItHolds(find: () => Model<Name> | undefined, question: Question<Name>): void {
    try {
      const model = find();
      if (model?.satisfies(formulasOf(question))) this.offer(model);
    } catch (error) {
      if (!(error instanceof Z3Error)) throw error;
    }
  }

  raise(index: number, least: Rational): void {
    const old = this.least[index];
    if (old && compare(old, least) >= 0) return;
    this.least[index] = least;
    this.show();
  }

  /** With the statistics and the reason of the last check that was made for it. */
  results(last: Results<Name> | undefined, stopped: StopReason | undefined): Results<Name> {
    const { core, model, costs, least } = this;
    const results = new Results(core, lanesOf(core).home, last?.backend);
    results.answer = this.isOptimal ? 'sat' : 'unknown';
    if (!this.isOptimal) results.reason = last?.reason ?? '';
    if (stopped) results.setStopped(stopped);
    if (last) results.borrow('statistics', last, 'statistics', 'statistics');
    results.strategy = last?.strategy;
    if (model) results.defer('model', () => new Held(model.ptr));
    for (const [i, measure] of this.measures.entries()) {
      const most = costs[i] ?? (measure.range && new Rational(measure.range[1]));
      const [low, high] = [least[i], most].map((cost) => cost && measure.boundFor(cost));
      const isMaximized = measure.aim.head.direction === 'maximize';
      deferBounds(core, results, i, isMaximized ? { lower: high, upper: low } : { lower: low, upper: high });
    }
    return results;
  }

  private show(): void {
    const { watch, measures, costs } = this;
    if (!watch) return;
    const entries = measures.map(({ aim }) => watch.objectives.get(aim.head) ?? {});
    const before = entries.map((entry) => shown.get(entry) ?? {});
    const isNews = isBetter(
      costs,
      before.map(({ cost }) => cost),
    );
    for (const [i, measure] of measures.entries()) {
      const [entry, old, own] = [entries[i] as ObjectiveProgress, before[i]?.least, this.least[i]];
      const [cost, least] = [
        isNews ? costs[i] : before[i]?.cost,
        own && old && compare(old, own) > 0 ? old : (own ?? old),
      ];
      shown.set(entry, { cost, least });
      if (cost) entry.best = measure.valueFor(cost);
      if (least) entry.bound = measure.valueFor(least);
    }
  }
}
