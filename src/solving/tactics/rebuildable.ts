import { refuseIfDeterministic, startsThreads } from '../../lanes/determinism';
import type { Handle } from '../../low-level/addon';
import type { Z3_context, Z3_param_descrs, Z3_params } from '../../low-level/generated/z3-types';
import type { Core } from '../../terms';
import { buildParams, type Params, type ParamsLike, toParameters } from '../../terms/core/params';
import { Resource } from '../../terms/core/resource';

/** Builds an object anew in any context. */
export type Factory<H> = (context: Z3_context) => H;

/** An object that Z3 cannot translate, so that a lane must build its own. */
export abstract class Rebuildable<in out Name extends string, H extends Handle> extends Resource<Name, H> {
  /**
   * Undefined if a low-level handle went into the object: then it works only at home.
   * @internal
   */
  readonly factory: Factory<H> | undefined;

  /** @internal */
  constructor(core: Core<Name>, handle: H, factory?: Factory<H>) {
    super(core, handle);
    this.factory = factory;
  }
}

interface Part<H> {
  readonly ptr: H;
  readonly factory: Factory<H> | undefined;
}

/**
 * An object that `make` builds from others.
 * @internal
 */
export function combine<Name extends string, Parts extends unknown[], H, Made>(
  type: new (core: Core<Name>, handle: H, factory?: Factory<H>) => Made,
  core: Core<Name>,
  parts: { [Key in keyof Parts]: Part<Parts[Key]> },
  make: (context: Z3_context, ...handles: Parts) => H,
): Made {
  const factories = parts.map(({ factory }) => factory);
  const handle = make(core.ptr, ...(parts.map(({ ptr }) => ptr) as Parts));
  if (factories.includes(undefined)) return new type(core, handle);
  return new type(core, handle, (context) =>
    make(context, ...(factories.map((factory) => factory?.(context)) as Parts)),
  );
}

/**
 * Parameters as a part for `combine`, checked against `descrs`.
 * @internal
 */
export function paramsPart<Name extends string>(
  core: Core<Name>,
  params: ParamsLike<Name>,
  descrs: Z3_param_descrs,
): Part<Z3_params> {
  const parameters = toParameters(core, params, descrs);
  for (const { name } of parameters?.filter(startsThreads) ?? [])
    refuseIfDeterministic(core, `the parameter '${name}'`);
  if (!parameters) return { ptr: (params as Params<Name>).ptr, factory: undefined };
  return { ptr: buildParams(core.ptr, parameters), factory: (context) => buildParams(context, parameters) };
}
