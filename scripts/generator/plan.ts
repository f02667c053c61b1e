import { type ApiDescription, type Parameter, type Primitive, primitives, type Signature } from './description';
import { entryOf, type FunctionOverride, type Overrides } from './overrides';

/** A description and its overrides, combined and checked: all that the emitters need. */
export interface Plan {
  api: ApiDescription;
  overrides: Overrides;
  functions: BoundFunction[];
  callbacks: BoundCallback[];
}

export interface BoundValue {
  name: string;
  category: Primitive | 'enum' | 'handle' | 'callback';
  /** The type as the description names it. */
  type: string;
  role: 'in' | 'inArray' | 'length' | 'out' | 'outArray' | 'supplied';
  /** C passes a pointer to it. */
  indirect: boolean;
  /** For a handle: the kind that the runtime checks. */
  kind?: string;
  /** The position of the parameter that holds this one's length. */
  length?: number;
  nullable: boolean;
  /** For a callback: its position in `Plan.callbacks`. */
  callback?: number;
}

export interface BoundFunction {
  name: string;
  params: BoundValue[];
  result: BoundValue;
  action?: FunctionOverride['action'] | 'retain' | 'release' | 'destroy';
  override: FunctionOverride;
}

/** One callback parameter of one function: each gets a trampoline of its own. */
export interface BoundCallback {
  function: string;
  name: string;
  params: BoundValue[];
  result: BoundValue;
}

export const isInput = (value: BoundValue): boolean => value.role === 'in' || value.role === 'inArray';
export const isOutput = (value: BoundValue): boolean => value.role === 'out' || value.role === 'outArray';

/** A Boolean result beside out-parameters says whether those were filled. */
export const reportsSuccess = (bound: BoundFunction): boolean =>
  bound.result.category === 'bool' && bound.params.some(isOutput);

function categoryOf(api: ApiDescription, type: string): BoundValue['category'] {
  if (api.handles.includes(type)) return 'handle';
  if (type in api.enums) return 'enum';
  if (type in api.callbacks) return 'callback';
  const primitive = primitives.find((name) => name === type);
  if (!primitive) throw new Error(`has the unknown type ${type}`);
  return primitive;
}

function bindSignature(
  plan: Plan,
  signature: Signature,
  override: FunctionOverride,
): Omit<BoundCallback, 'function' | 'name'> {
  const { params } = signature;
  const resultLength = override.bytes?.rv;
  const inferred = new Set(params.filter((param) => param.role === 'inArray').map((param) => param.length));
  const bind = (param: Parameter): BoundValue => {
    const { name, type } = param;
    const category = categoryOf(plan.api, type);
    const nullable = override.nullable?.includes(name) ?? false;
    const value: BoundValue = {
      name,
      type,
      category,
      role: param.role ?? 'in',
      indirect: param.role !== undefined,
      nullable,
    };
    if (inferred.has(name) || name === resultLength) value.role = 'length';
    if (category === 'pointer' || entryOf(override.supplied, name)) value.role = 'supplied';
    if (category === 'handle') value.kind = entryOf(override.kinds, name) ?? plan.overrides.defaultKinds[type] ?? type;
    if (value.kind && !plan.overrides.kinds[value.kind]) throw new Error(`uses the undeclared kind ${value.kind}`);
    const length = param.length ?? entryOf(override.bytes, name);
    if (length) value.length = params.findIndex((other) => other.name === length);
    return value;
  };
  return { params: params.map(bind), result: bind({ name: 'rv', type: signature.result }) };
}

function checkNames(signature: Signature, override: FunctionOverride): void {
  const named = [
    ...Object.keys({ ...override.kinds, ...override.supplied, ...override.bytes }),
    ...Object.values(override.bytes ?? {}),
    ...[override.nullable, override.keeps, override.filledToResult, override.target].flatMap((names) => names ?? []),
  ];
  const unknown = named.find((name) => name !== 'rv' && !signature.params.some((param) => param.name === name));
  if (unknown) throw new Error(`has no parameter ${unknown}`);
}

function lifetimeAction(overrides: Overrides, name: string): BoundFunction['action'] {
  for (const kind of Object.values(overrides.kinds)) {
    if (kind.retain === name) return 'retain';
    if (kind.release === name) return kind.context ? 'destroy' : 'release';
  }
  return undefined;
}

function bindFunction(plan: Plan, name: string, signature: Signature): BoundFunction {
  const override = plan.overrides.functions[name] ?? {};
  checkNames(signature, override);
  const { params, result } = bindSignature(plan, signature, override);
  const takesCallback = params.some((param) => param.category === 'callback');
  if (!takesCallback && [...params, result].some((value) => value.category === 'pointer')) {
    throw new Error('passes a raw pointer');
  }
  for (const param of params) {
    const callback = plan.api.callbacks[param.type];
    if (!callback || param.role === 'supplied') continue;
    const bound = bindSignature(plan, callback, {});
    if (bound.params[0]?.category !== 'pointer') throw new Error(`takes ${param.type}, which has no user data`);
    if (bound.result.category === 'pointer') throw new Error(`takes ${param.type}, which returns a raw pointer`);
    param.callback = plan.callbacks.push({ function: name, name: param.name, ...bound }) - 1;
  }
  return { name, params, result, override, action: override.action ?? lifetimeAction(plan.overrides, name) };
}

/** Throws unless every function is either bound or skipped with a reason. */
export function makePlan(api: ApiDescription, overrides: Overrides): Plan {
  const plan: Plan = { api, overrides, functions: [], callbacks: [] };
  const counting = Object.values(overrides.kinds).flatMap((kind) => [kind.retain ?? [], kind.release ?? []].flat());
  for (const name of [...Object.keys({ ...overrides.functions, ...overrides.skipped }), ...counting]) {
    if (!api.functions[name]) throw new Error(`The overrides name ${name}, which ${api.library} does not have.`);
  }
  for (const [name, signature] of Object.entries(api.functions)) {
    if (overrides.skipped[name]) continue;
    try {
      plan.functions.push(bindFunction(plan, name, signature));
    } catch (error) {
      throw new Error(`${name} ${(error as Error).message}: correct its overrides, or skip it with a reason.`);
    }
  }
  return plan;
}
