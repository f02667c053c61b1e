import { type ApiDescription, type Parameter, type Primitive, primitives, type Signature } from './description';
import { type Carrier, entryOf, type FunctionOverride, type Overrides } from './overrides';

/** A description and its overrides, combined and checked: all that the emitters need. */
export interface Plan {
  api: ApiDescription;
  overrides: Overrides;
  functions: BoundFunction[];
  callbacks: BoundCallback[];
}

export interface BoundValue {
  name: string;
  category: Primitive | 'status' | 'enum' | 'handle' | 'index' | 'callback';
  /** The type as the description names it. */
  type: string;
  role: 'in' | 'inArray' | 'length' | 'out' | 'outArray' | 'outList' | 'supplied';
  /** C passes a pointer to it. */
  indirect: boolean;
  /** For a handle: the kind that the runtime checks. */
  kind?: string;
  /** The position of the parameter that holds this one's length. */
  length?: number;
  nullable: boolean;
  /** For a callback: its position in `Plan.callbacks`. */
  callback?: number;
  /** The C++ class that converts it. */
  carrier?: string;
  /** The library's own function has no such parameter. */
  hidden?: boolean;
  /** A Boolean that C holds as an int. */
  wide?: boolean;
  overwritten?: boolean;
  freed?: boolean;
}

export interface BoundFunction {
  name: string;
  params: BoundValue[];
  result: BoundValue;
  action?: FunctionOverride['action'] | 'retain' | 'release' | 'destroy';
  override: FunctionOverride;
  /** The parameter that its dependent results end with. */
  subject?: string;
}

/** One callback parameter of one function: each gets a trampoline of its own. */
export interface BoundCallback {
  function: string;
  name: string;
  params: BoundValue[];
  result: BoundValue;
}

export const isInput = (value: BoundValue): boolean => value.role === 'in' || value.role === 'inArray';
export const isOutput = (value: BoundValue): boolean => value.role.startsWith('out') || value.overwritten === true;

/** A Boolean result beside out-parameters says whether those were filled. */
export const reportsSuccess = (bound: BoundFunction): boolean =>
  bound.result.category === 'bool' && bound.params.some(isOutput);

function categoryOf({ api, overrides }: Plan, type: string): BoundValue['category'] {
  if (api.handles.includes(type) || type === overrides.instance)
    return overrides.kinds[type]?.index ? 'index' : 'handle';
  if (type in api.enums) return 'enum';
  if (type in api.callbacks) return 'callback';
  const primitive = primitives.find((name) => name === type);
  if (!primitive) throw new Error(`has the unknown type ${type}`);
  return primitive;
}

type Adjusted = Omit<Parameter, 'role'> & Pick<BoundValue, 'carrier' | 'hidden'> & { role?: Carrier['role'] };

/** The parameters as the runtime is to see them. */
function adjust({ overrides }: Plan, params: Parameter[], override: FunctionOverride): Adjusted[] {
  return params.flatMap((param): Adjusted[] => {
    const { name } = param;
    const role = entryOf(override.sizes, name) ? 'outList' : (entryOf(override.roles, name) ?? param.role ?? 'in');
    const carrier = overrides.carriers?.[entryOf(override.carriers, name) ?? `${param.type} ${role}`];
    const type = carrier?.type ?? param.type;
    const hasLength = /Array|List/.test(role) && !entryOf(override.sizes, name);
    const length = hasLength ? param.length : undefined;
    const adjusted = { name, type, role: carrier?.role ?? role, length, carrier: carrier?.class };
    if (role !== 'inArray' || length) return [adjusted];
    return [
      { ...adjusted, length: `${name}_count` },
      { name: `${name}_count`, type: 'size', hidden: true },
    ];
  });
}

function bindSignature(
  plan: Plan,
  signature: Signature,
  override: FunctionOverride,
  leading: Adjusted[] = [],
): Omit<BoundCallback, 'function' | 'name'> {
  const params = [...leading, ...adjust(plan, signature.params, override)];
  const lengths = new Set([
    ...params.filter(({ role }) => role === 'inArray' || role === 'outList').map(({ length }) => length),
    ...[override.bytes?.rv, signature.resultLength],
  ]);
  const bind = ({ name, type, role = 'in', carrier, hidden, ...param }: Adjusted): BoundValue => {
    const category = categoryOf(plan, type);
    const value: BoundValue = {
      ...{ name, type, category, role, carrier, hidden },
      indirect: role !== 'in',
      nullable: override.nullable?.includes(name) ?? false,
      overwritten: override.overwritten?.includes(name),
      freed: name === 'rv' ? signature.freed : override.freed?.includes(name),
    };
    if (lengths.has(name)) value.role = 'length';
    if (category === 'pointer' || entryOf(override.supplied, name)) value.role = 'supplied';
    if (category === 'handle' || category === 'index')
      value.kind = entryOf(override.kinds, name) ?? plan.overrides.defaultKinds[type] ?? type;
    if (value.kind && !plan.overrides.kinds[value.kind]) throw new Error(`uses the undeclared kind ${value.kind}`);
    const length = param.length ?? entryOf(override.bytes, name);
    if (length) value.length = params.findIndex((other) => other.name === length);
    return value;
  };
  const { resultLength: length } = signature;
  const result = bind({ name: 'rv', type: signature.result, role: length ? 'outList' : 'in', length });
  if (override.returns && result.category !== 'int32') throw new Error('does not return an int');
  if (override.returns)
    Object.assign(result, override.returns === 'truth' ? { category: 'bool', wide: true } : { category: 'status' });
  return { params: params.map(bind), result };
}

function checkNames({ api }: Plan, signature: Signature, override: FunctionOverride): void {
  const { kinds, supplied, bytes, roles, carriers, sizes } = override;
  const { nullable, keeps, filledToResult, target, overwritten, doubled, freed, subject } = override;
  const named = [
    ...Object.keys({ ...kinds, ...supplied, ...bytes, ...roles, ...carriers, ...sizes }),
    ...Object.values(bytes ?? {}),
    ...[nullable, keeps, filledToResult, target, overwritten, doubled, freed, subject].flatMap((names) => names ?? []),
  ];
  const params = signature.params.flatMap((param) => [param, ...(api.callbacks[param.type]?.params ?? [])]);
  const unknown = named.find((name) => name !== 'rv' && !params.some((param) => param.name === name));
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
  checkNames(plan, signature, override);
  const { instance, kinds } = plan.overrides;
  const leading = instance && !override.signature ? [{ name: 'instance', type: instance, hidden: true }] : [];
  const { params, result } = bindSignature(plan, signature, override, leading);
  const takesCallback = params.some((param) => param.category === 'callback');
  if (!takesCallback && [...params, result].some((value) => value.category === 'pointer')) {
    throw new Error('passes a raw pointer');
  }
  for (const param of params) {
    const callback = plan.api.callbacks[param.type];
    if (!callback || param.role === 'supplied') continue;
    const bound = bindSignature(plan, callback, { kinds: override.kinds });
    if (!bound.params.some(({ category }) => category === 'pointer'))
      throw new Error(`takes ${param.type}, which has no user data`);
    if (bound.result.category === 'pointer') throw new Error(`takes ${param.type}, which returns a raw pointer`);
    param.callback = plan.callbacks.push({ function: name, name: param.name, ...bound }) - 1;
  }
  const hasDependents = [result, ...params.filter(isOutput)].some(({ kind }) => kind && kinds[kind]?.dependent);
  const subject = override.subject ?? (hasDependents ? params.find(({ kind }) => kind)?.name : undefined);
  return { name, params, result, override, subject, action: override.action ?? lifetimeAction(plan.overrides, name) };
}

/** Throws unless every function is either bound or skipped with a reason. */
export function makePlan(api: ApiDescription, overrides: Overrides): Plan {
  const plan: Plan = { api, overrides, functions: [], callbacks: [] };
  const counting = Object.values(overrides.kinds).flatMap((kind) => [kind.retain ?? [], kind.release ?? []].flat());
  const signatures = { ...api.functions };
  for (const [name, { signature }] of Object.entries(overrides.functions)) if (signature) signatures[name] = signature;
  for (const name of [...Object.keys({ ...overrides.functions, ...overrides.skipped }), ...counting]) {
    if (!signatures[name]) throw new Error(`The overrides name ${name}, which ${api.library} does not have.`);
  }
  for (const [name, signature] of Object.entries(signatures)) {
    if (overrides.skipped[name]) continue;
    try {
      plan.functions.push(bindFunction(plan, name, signature));
    } catch (error) {
      throw new Error(`${name} ${(error as Error).message}: correct its overrides, or skip it with a reason.`);
    }
  }
  return plan;
}
