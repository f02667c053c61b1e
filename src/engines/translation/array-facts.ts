/**
 * Spells arrays out, for a backend that lacks those given by a rule or gets them wrong.
 *
 * Such an array becomes an unknown one that follows its rule at a sample of indices: those in the problem, one where each
 * two arrays differ, and a spare one that stands for all others. A model is then right once every array in it holds,
 * outside the sample, what it holds at the spare index. This is Bradley, Manna and Sipma's procedure for array properties.
 */
import { times } from '../../terms/guards/checks';
import { Theory } from '../theories';
import { combinations, literalsOf, plainSelect } from './array-rules';
import type { Builder } from './builder';
import { type Elements, namedElements, tuplesOver, type Universe } from './elements';
import { type Node, nodesUnder, type Type } from './nodes';
import { domainOf, keyOf, sizeOf, sizeOfAll } from './types';

/** The indices at which the arrays over some index types are known. The first is the spare one. */
export interface Sample {
  readonly domain: readonly Type[];
  readonly indices: readonly (readonly Node[])[];
  /** Whether the problem's own indices may in truth leave none to spare. */
  readonly mayLackSpare: boolean;
}

export const followsRule = (build: Builder, array: Node, indices: readonly Node[]): Node =>
  build.test('=', plainSelect(build, array, indices), array.at?.(indices) ?? array.arg(0));

const hasArrays = ({ theories }: Type): boolean => (theories & Theory.arrays) !== 0;

/** The arguments that a node tells apart from all others of their type. */
function exposedBy({ op, args }: Node): readonly Node[] {
  if (op === 'select') return args.slice(1);
  if (op === 'store') return args.slice(1, -1);
  return op === 'apply' || op.startsWith('set.') || op === 'str.unit' ? args : [];
}

class Sampler {
  readonly facts: Node[] = [];
  private readonly domains = new Map<string, { domain: Type[]; indices: Map<string, readonly Node[]> }>();
  private readonly numbers = new Map<Node, number>();

  constructor(private readonly build: Builder) {}

  note(array: Type, indices?: readonly Node[]): void {
    const { domains, numbers } = this;
    const domain = domainOf(array);
    const found = domains.get(keyOf(domain)) ?? { domain, indices: new Map() };
    domains.set(keyOf(domain), found);
    for (const index of indices ?? []) if (!numbers.has(index)) numbers.set(index, numbers.size);
    if (indices) found.indices.set(indices.map((index) => numbers.get(index)).join(), indices);
  }

  /** Two values that differ do so inside the sample. */
  separate(left: Node, right: Node): void {
    this.facts.push(this.build.test('or', this.build.test('=', left, right), this.difference(left, right)));
  }

  /** `seen` are the datatypes that this is a field of. */
  private difference(left: Node, right: Node, seen: readonly Type[] = []): Node {
    const { build } = this;
    const { type } = left;
    if (type.kind === 'array') {
      const indices = domainOf(type).map((index) => build.fresh(index));
      this.note(type, indices);
      return this.difference(plainSelect(build, left, indices), plainSelect(build, right, indices), seen);
    }
    if (type.kind !== 'datatype' || !hasArrays(type) || seen.includes(type))
      return build.not(build.test('=', left, right));
    const ways = type.constructors.flatMap(({ fields }, i) => {
      const [isLeft, isRight] = [left, right].map((value) => build.node('test', build.types.bool, [value], [i])) as [
        Node,
        Node,
      ];
      const inFields = fields.map((field, k) => {
        const [x, y] = [left, right].map((value) => build.node('access', field, [value], [i, k])) as [Node, Node];
        return build.all([isLeft, this.difference(x, y, [...seen, type])]);
      });
      return [build.all([isLeft, build.not(isRight)]), ...inFields];
    });
    return build.test('or', ...ways);
  }

  samples(formulas: readonly Node[], universe: Universe): Map<string, Sample> {
    const { build } = this;
    const drafts = Array.from(this.domains.values(), ({ domain, indices }) => ({
      domain,
      own: [...indices.values()],
      spare: domain.map((type) => build.fresh(type)),
    }));
    const indices = drafts.flatMap(({ own, spare }) => [...own.flat(), ...spare]);
    const named = universe === 'named' ? namedElements(build, [...formulas, ...this.facts, ...indices]) : undefined;
    return new Map(drafts.map(({ domain, own, spare }) => [keyOf(domain), this.sample(domain, own, spare, named)]));
  }

  private sample(domain: Type[], own: (readonly Node[])[], spare: Node[], named: Elements | undefined): Sample {
    const { build } = this;
    // Z3's evaluator takes floats and rounding modes to be endless, so it agrees only with a model that has a spare one.
    const prefersSpare = !named && domain.some(({ theories }) => theories & Theory.floats);
    // The problem's own indices may leave none to spare.
    if (sizeOfAll(domain) <= own.length && !prefersSpare)
      return { domain, indices: combinations(domain.map((type) => this.valuesOf(type))), mayLackSpare: false };
    const mayLackSpare = sizeOfAll(domain, () => 1) <= own.length;
    if (mayLackSpare && named)
      return { domain, indices: [spare, ...own, ...tuplesOver(build, domain, named)], mayLackSpare };
    for (const other of own) this.facts.push(build.not(build.alike(spare, other)));
    return { domain, indices: [spare, ...own], mayLackSpare };
  }

  private valuesOf(type: Type): Node[] {
    const { build } = this;
    const literals = literalsOf(build, type);
    if (literals) return literals;
    const values = times(sizeOf(type), () => build.fresh(type));
    if (values.length > 1) this.facts.push(build.node('distinct', build.types.bool, values));
    return values;
  }
}

/** For formulas whose quantifiers leave arrays alone. `isSpelledOut` tells the arrays that the backend takes for unknown ones. */
export function arrayFacts(
  build: Builder,
  formulas: readonly Node[],
  isSpelledOut: (array: Node) => boolean,
  universe: Universe,
): { facts: Node[]; samples: Sample[] } {
  const sampler = new Sampler(build);
  const exposed = new Map<Type, Set<Node>>();
  const rules: Node[] = [];
  for (const node of nodesUnder(formulas, ({ theories }) => (theories & Theory.arrays) !== 0)) {
    if (!node.isClosed) continue;
    const { op, type } = node;
    if (type.kind === 'array') sampler.note(type);
    if (op === 'select' || op === 'store') sampler.note(node.arg(0).type, exposedBy(node));
    if (op === '=' && hasArrays(node.arg(0).type)) sampler.separate(node.arg(0), node.arg(1));
    if (isSpelledOut(node)) rules.push(node);
    for (const argument of exposedBy(node)) {
      if (!hasArrays(argument.type)) continue;
      const others = exposed.get(argument.type) ?? new Set();
      if (!others.has(argument)) for (const other of others) sampler.separate(argument, other);
      exposed.set(argument.type, others.add(argument));
    }
  }
  const samples = sampler.samples(formulas, universe);
  const instances = rules.flatMap((array) =>
    (samples.get(keyOf(domainOf(array.type))) as Sample).indices.map((indices) => followsRule(build, array, indices)),
  );
  return { facts: [...sampler.facts, ...instances], samples: [...samples.values()] };
}
