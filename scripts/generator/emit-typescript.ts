import { type BoundFunction, type BoundValue, isInput, isOutput, type Plan, reportsSuccess } from './plan';

const banner = ({ api }: Plan): string => `// Generated from api/${api.library}.json. Do not edit.\n`;

const handlesOf = ({ api, overrides }: Plan): string[] => api.handles.concat(overrides.instance ?? []);

const primitiveTypes: Partial<Record<BoundValue['category'], string>> = {
  void: 'void',
  status: 'void',
  bool: 'boolean',
  int64: 'bigint',
  uint64: 'bigint',
  string: 'string',
};

function typeOf(plan: Plan, value: BoundValue, absent = 'null'): string {
  const callback = plan.callbacks[value.callback ?? -1];
  const named = value.kind !== undefined || value.category === 'enum';
  let type = named ? value.type : (primitiveTypes[value.category] ?? 'number');
  if (callback) type = `(${parameters(plan, callback.params)}) => ${typeOf(plan, callback.result)}`;
  if (value.nullable) type = `(${type} | ${absent})`;
  if (value.role === 'inArray' && absent === 'null') return `readonly ${type}[]`;
  return /Array|List/.test(value.role) ? `${type}[]` : type;
}

function parameters(plan: Plan, params: BoundValue[]): string {
  return params
    .filter(isInput)
    .map((param) => `${param.name.replace(/^(var|in)$/, '$1_')}: ${typeOf(plan, param)}`)
    .join(', ');
}

function resultType(plan: Plan, bound: BoundFunction): string {
  const returnsValue = !['void', 'status'].includes(bound.result.category) && !reportsSuccess(bound);
  const values = [...(returnsValue ? [bound.result] : []), ...bound.params.filter(isOutput)];
  const fields = values.map((value) => {
    const doc = value === bound.result ? 'What C returns.' : 'The out-parameter of this name.';
    return `/** ${doc} */ ${value.name}: ${typeOf(plan, value, 'Absent')}`;
  });
  const type =
    values.length > 1 ? `{\n    ${fields.join(';\n    ')} }` : typeOf(plan, values[0] ?? bound.result, 'Absent');
  return reportsSuccess(bound) ? `${type} | null` : type;
}

function members(plan: Plan, bound: BoundFunction): string[] {
  const symbol = `\`${plan.api.symbolPrefix}${bound.name}\``;
  const call =
    bound.name in plan.api.functions ? `Calls ${symbol}.` : 'An addition to the C API; see docs/low-level.md.';
  const member = (name: string, result: string, doc: string): string =>
    `  /** ${doc} */\n  ${name}: (${parameters(plan, bound.params)}) => ${result};`;
  const result = resultType(plan, bound);
  if (!bound.override.long) return [member(bound.name, result, call)];
  return [
    member(bound.name, `Promise<${result}>`, `Runs ${symbol} on a thread. The context is busy until it settles.`),
    member(`${bound.name}Sync`, result, `Calls ${symbol}, blocking until it returns.`),
  ];
}

/** Where the last parameter is an array of handles, the package's own table also takes it spread out. */
function spreadMember(plan: Plan, { name, params, result, override }: BoundFunction): string[] {
  const last = params.findLast(isInput);
  if (last?.role !== 'inArray' || !last.kind || override.long || params.some(isOutput)) return [];
  const leading = parameters(plan, params.slice(0, params.indexOf(last)));
  return [`  ${name}: (${leading}, first: ${last.type}, ...rest: ${last.type}[]) => ${typeOf(plan, result)};`];
}

/** Handle types and enums. */
export function emitTypes(plan: Plan): string {
  const { api, overrides } = plan;
  const handles = handlesOf(plan).map((name) => {
    const { subtype, parent } = overrides.kinds[name] ?? {};
    const brand = subtype
      ? `${parent} & {\n  /** Only in the type. */\n  readonly __typeName2: '${name}' }`
      : `Handle<'${name}'>`;
    return `/** A handle to a \`${name}\`. */\nexport type ${name} = ${brand};`;
  });
  const enums = Object.entries(api.enums).map(([name, values]) => {
    const lines = Object.entries(values).map(
      ([member, value]) => `  /** The C constant \`${member}\`. */\n  ${member} = ${value},`,
    );
    return `/** The C enum \`${name}\`. */\nexport enum ${name} {\n${lines.join('\n')}\n}`;
  });
  const passed = plan.functions.flatMap(({ params }) => params).filter(isInput);
  const callbacks = Object.keys(api.callbacks).map((name) => {
    const example = passed.find(({ type }) => type === name);
    const doc = example ? `A function for a \`${name}\`.` : 'No bound function takes this callback.';
    return `/** ${doc} */\nexport type ${name} = ${example ? typeOf(plan, example) : `Handle<'${name}'>`};`;
  });
  return `${banner(plan)}import type { Handle } from '../addon';\n\n${[...handles, ...enums, ...callbacks].join('\n')}\n`;
}

const hasAbsent = ({ result, params }: BoundFunction): boolean =>
  [result, ...params.filter(isOutput)].some(({ nullable }) => nullable);

/** The function table's type. */
export function emitFunctions(plan: Plan): string {
  const { api, functions } = plan;
  const body = `/** Every function of ${api.library}. \`Absent\` is the type of a result that may be missing. */
export interface Functions<${functions.some(hasAbsent) ? '' : '_'}Absent = null> {
${functions.flatMap((bound) => members(plan, bound)).join('\n')}
}

/** Overloads that spare the cost of an array. */
export interface SpreadFunctions {
${functions.flatMap((bound) => spreadMember(plan, bound)).join('\n')}
}

/** The version that these bindings were generated from. */
export const version = '${api.version}';
`;
  const used = [...handlesOf(plan), ...Object.keys(api.enums)].filter((name) =>
    new RegExp(`[ (]${name}\\b(?![\`:])`).test(body),
  );
  return `${banner(plan)}import type { ${used.join(', ')} } from './${api.library}-types';\n\n${body}`;
}
