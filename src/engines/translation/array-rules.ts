/** Z3's arrays that are given by a rule: constant arrays, lambdas, maps and sets. Reading one applies its rule. */
import { times } from '../../terms/guards/checks';
import { Feature, Theory, Z3_ONLY } from '../theories';
import type { Builder } from './builder';
import type { Rule } from './lowering';
import { type Node, nodesUnder, type Type } from './nodes';
import { domainOf, rangeOf, sizeOf, sizeOfAll } from './types';

type Element = (indices: readonly Node[]) => Node;

/** Applying a rule recurses into the rules beneath it. */
const MAX_DEPTH = 300;
let depth = 0;

/** Up to this many cells are compared one by one, which needs no quantifier. */
const MAX_CELLS = 256;

/** Once for the same indices, or rules that read an array twice would double at each level. */
function withRule(array: Node, element: Element): Node {
  interface Level {
    readonly next: Map<Node, Level>;
    value?: Node;
  }
  const top: Level = { next: new Map() };
  array.at = (indices) => {
    const found = indices.reduce<Level>((level, index) => {
      const below = level.next.get(index) ?? { next: new Map() };
      level.next.set(index, below);
      return below;
    }, top);
    found.value ??= element(indices);
    return found.value;
  };
  return array;
}

const hasArrays = ({ type }: Node): boolean => (type.theories & Theory.arrays) !== 0;

/** A read that is left to the backend. */
export const plainSelect = (build: Builder, array: Node, indices: readonly Node[]): Node =>
  build.node(
    'select',
    rangeOf(array.type),
    [array, ...indices],
    undefined,
    indices.some(hasArrays) ? Feature.arrayEquality : 0,
  );

export function select(build: Builder, array: Node, indices: readonly Node[]): Node {
  if (!array.at || depth >= MAX_DEPTH) return plainSelect(build, array, indices);
  depth++;
  try {
    return array.at(indices);
  } finally {
    depth--;
  }
}

const isLiteral = ({ op, args, unknown, ownTheories }: Node): boolean =>
  op === 'const' ? ownTheories === Feature.literalArrays : args.length === 0 && !unknown && op !== 'bound';

function constant(build: Builder, type: Type, value: Node): Node {
  if (!value.isClosed) return withRule(build.node('const', type, [value]), () => value);
  return build.node(
    'const',
    type,
    [value],
    undefined,
    isLiteral(value) ? Feature.literalArrays : Feature.constantArrays,
  );
}

/** Whether the variables serve only to read other arrays at the very same place. */
function isPointwise(variables: readonly Node[], body: Node): boolean {
  const isCell = ({ op, args: [array, ...indices] }: Node): boolean =>
    op === 'select' &&
    array?.isClosed === true &&
    indices.length === variables.length &&
    indices.every((index, i) => index === variables[i]);
  const computed = nodesUnder([body], (node) => !node.isClosed && !(isCell(node) && !hasArrays(node)));
  return [...computed].every((node) => node.op !== 'bound' && !hasArrays(node));
}

/** `body` is the element at the variables. A backend takes only a pointwise one as a whole. */
export function lambda(build: Builder, type: Type, variables: readonly Node[], body: Node, element: Element): Node {
  if (body.isClosed) return constant(build, type, body);
  const theories = isPointwise(variables, body) ? Feature.mappedArrays : Z3_ONLY;
  return withRule(build.binder('lambda', type, variables, body, theories), element);
}

export function mapped(build: Builder, type: Type, arrays: readonly Node[], combine: (elements: Node[]) => Node): Node {
  const element: Element = (indices) => combine(arrays.map((array) => select(build, array, indices)));
  const variables = domainOf(type).map((index) => build.variable(index));
  return lambda(build, type, variables, element(variables), element);
}

/** Each value of a finite type, if it has literals that are easily listed. */
export function literalsOf(build: Builder, type: Type): Node[] | undefined {
  if (type.kind === 'bool') return [build.test('false'), build.test('true')];
  if (type.kind === 'bitvec') return times(sizeOf(type), (i) => build.numeral(type, i));
  if (type.theories !== Theory.enumerations) return undefined;
  return type.constructors.map((_, i) => build.node('construct', type, [], [i]));
}

export const combinations = (choices: readonly Node[][]): Node[][] =>
  choices.reduce<Node[][]>((rows, values) => rows.flatMap((row) => values.map((value) => [...row, value])), [[]]);

/** Equality, of arrays too that no backend takes as a whole. */
export function compare(build: Builder, left: Node, right: Node): Node {
  if (!hasArrays(left)) return build.test('=', left, right);
  const isForeign = ({ at, theories, isClosed }: Node): boolean =>
    at !== undefined && ((theories & Z3_ONLY) !== 0 || !isClosed);
  if (!isForeign(left) && !isForeign(right))
    return build.node('=', build.types.bool, [left, right], undefined, Feature.arrayEquality);
  const domain = domainOf(left.type);
  const agreeAt = (...indices: Node[]): Node =>
    compare(build, select(build, left, indices), select(build, right, indices));
  const literals = sizeOfAll(domain) <= MAX_CELLS ? domain.map((type) => literalsOf(build, type)) : [undefined];
  return literals.every((values) => values !== undefined)
    ? build.all(combinations(literals).map((indices) => agreeAt(...indices)))
    : build.forall(domain, agreeAt);
}

const setOperation =
  (combine: (build: Builder, members: Node[]) => Node): Rule =>
  (build, { type, args }) =>
    mapped(build, type, args, (members) => combine(build, members));

const intersection = setOperation((build, members) => build.all(members));

export const arrayRules: Record<string, Rule> = {
  const: (build, { type, args }) => constant(build, type, args[0] as Node),
  select: (build, { args }) => select(build, args[0] as Node, args.slice(1)),
  store(build, { type, args }) {
    const [array, place, value] = [args[0] as Node, args.slice(1, -1), args.at(-1) as Node];
    const node = build.node('store', type, args, undefined, place.some(hasArrays) ? Feature.arrayEquality : 0);
    if (!array.at) return node;
    return withRule(node, (indices) => {
      const isThere = build.all(place.map((index, i) => compare(build, index, indices[i] as Node)));
      return build.ite(isThere, value, select(build, array, indices));
    });
  },
  ite(build, { type, args }) {
    const [node, [condition, then, otherwise]] = [build.node('ite', type, args), args as [Node, Node, Node]];
    if (!then.at && !otherwise.at) return node;
    return withRule(node, (indices) =>
      build.ite(condition, select(build, then, indices), select(build, otherwise, indices)),
    );
  },
  union: setOperation((build, members) => members.reduce((x, y) => build.test('or', x, y))),
  intersection,
  setminus: setOperation((build, [x, y]) => build.test('and', x as Node, build.not(y as Node))),
  complement: setOperation((build, [x]) => build.not(x as Node)),
  subset(build, { args, params }) {
    const part = args[0] as Node;
    return compare(build, part, intersection(build, { type: part.type, args, params }));
  },
};
