/** Random terms, which shrink to their own parts. */
import fc from 'fast-check';
import { operators, sortOf } from './operators';
import { type SortDescription, sorts } from './sorts';
import { constantsOf } from './symbols';
import { apply, literal, type Term } from './terms';

export class RandomTerms extends fc.Arbitrary<Term> {
  /** `allowed` has, for each sort, the operators that may make it. One that is listed twice is twice as likely. */
  constructor(
    private readonly allowed: Map<string, string[]>,
    private readonly sort: string,
    private readonly depth: number,
  ) {
    super();
  }

  generate(random: fc.Random) {
    const pick = <T>(items: T[]) => items[random.nextInt(0, items.length - 1)];
    const grow = (sort: string, depth: number): Term => {
      const choices = this.allowed.get(sort) as string[];
      const inner = depth > 0 ? choices.filter((op) => operators[op].domain.length > 0) : [];
      const op = pick(inner.length > 0 ? inner : choices.filter((op) => operators[op].domain.length === 0));
      if (op.endsWith('.val'))
        return literal(sort, pick((sorts[sort] as SortDescription & { kind: 'builtIn' }).literals));
      const { domain, binds } = operators[op];
      return apply(op, ...domain.map((part) => grow(part, binds ? depth : random.nextInt(0, depth - 1))));
    };
    const quantifierDepth = (term: Term): number =>
      Number(operators[term.op].binds !== undefined) + Math.max(0, ...term.args.map(quantifierDepth));
    let term: Term;
    do term = grow(this.sort, random.nextInt(Math.max(0, this.depth - 2), this.depth));
    while (quantifierDepth(term) > 2);
    return new fc.Value(term, undefined);
  }

  canShrinkWithoutContext(_: unknown): _ is Term {
    return false;
  }

  shrink(term: Term) {
    return fc.stream(simpler(term)).map((each) => new fc.Value(each, undefined));
  }
}

function* simpler(term: Term): Generator<Term> {
  if (term.args.length === 0) return;
  const sort = sortOf(term);
  for (const constant of constantsOf(sort).slice(0, 2)) yield apply(constant);
  yield* term.args.filter((arg) => sortOf(arg) === sort && arg.args.length > 0);
  yield* term.args.filter((arg) => sortOf(arg) === sort && arg.args.length === 0);
  for (const [i, arg] of term.args.entries())
    for (const other of simpler(arg)) yield { ...term, args: term.args.with(i, other) };
}
