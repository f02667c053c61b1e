import fc from 'fast-check';
import type { Random } from '../../support/random';
import { operators, sortsIn } from './operators';
import { RandomTerms } from './random-terms';
import { type Feature, sorts } from './sorts';
import { labels } from './symbols';
import { apply, type Term } from './terms';
import { type Theme, themes } from './themes';

/** What one program draws its terms from: a theme, and a random part of its operators, which then meet often. */
export class Vocabulary {
  readonly theme: Theme;
  readonly extras: Feature[];
  readonly features: Set<Feature>;
  readonly formula: fc.Arbitrary<Term>;
  private readonly allowed = new Map<string, string[]>();

  constructor({ below, pick }: Random) {
    this.theme = pick(themes);
    this.extras = this.theme.extras.filter(() => below(3) > 0);
    const features = new Set([...this.theme.sorts.flatMap((sort) => sorts[sort].features), ...this.extras]);
    if (below(4) === 0) features.add('fresh');
    this.features = features;
    const kept = pick([3, 6, 10]);
    for (const [name, { domain, range, features: needed }] of Object.entries(operators)) {
      if (labels.includes(name) || !needed.every((feature) => features.has(feature))) continue;
      if (![...sortsIn([apply(name)])].every((sort) => this.theme.sorts.includes(sort))) continue;
      const isExtra = needed.some((feature) => this.extras.includes(feature));
      const isEssential = domain.length === 0 || name.endsWith('.eq');
      if (!isEssential && below(10) >= kept + (isExtra ? 3 : 0)) continue;
      const isAtom = range === 'Bool' && domain.some((sort) => sort !== 'Bool');
      const copies = isAtom || (isExtra && range !== 'Bool') || /^[a-z]\w+\d$/.test(name) ? 2 : 1;
      this.allowed.set(range, [...(this.allowed.get(range) ?? []), ...Array(copies).fill(name)]);
    }
    this.formula = new RandomTerms(this.allowed, 'Bool', 3);
  }

  /** Small terms of the theme's sorts that pass a test. Booleans stand in if there is no such sort. */
  terms(isWanted: (sort: string) => boolean, depth = 2): fc.Arbitrary<Term> {
    const wanted = this.theme.sorts.filter(isWanted);
    return fc.oneof(
      ...(wanted.length > 0 ? wanted : ['Bool']).map((sort) => new RandomTerms(this.allowed, sort, depth)),
    );
  }

  formulas(minLength: number, maxLength: number): fc.Arbitrary<Term[]> {
    return fc.array(
      fc.oneof(
        this.terms((sort) => sort === 'Bool'),
        this.formula,
      ),
      { minLength, maxLength },
    );
  }
}
