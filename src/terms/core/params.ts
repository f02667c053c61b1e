import {
  type Z3_context,
  type Z3_param_descrs,
  Z3_param_kind,
  type Z3_params,
} from '../../low-level/generated/z3-types';
import { cleanUpSoon } from '../../low-level/lifetime';
import { isFatalParameter, normalizeParameter } from '../../low-level/parameter-names';
import { Z3 } from '../../low-level/z3';
import { outOfRange, requireIndex, requireInteger, requireString, UINT_MAX, wrongType } from '../guards/checks';
import type { Core } from './core';
import { Resource } from './resource';

/** The value of one of Z3's parameters. */
export type ParamValue = boolean | number | string;

/** A parameter in a form that any context can take. */
export interface Parameter {
  readonly name: string;
  readonly value: ParamValue;
  readonly isDouble: boolean;
}

/**
 * Z3 accepts `smt.relevancy` where it describes `relevancy`.
 * @internal
 */
export function kindOf(context: Z3_context, descrs: Z3_param_descrs, name: string): Z3_param_kind {
  const lookUp = (key: string): Z3_param_kind =>
    Z3.param_descrs_get_kind(context, descrs, Z3.mk_string_symbol(context, key));
  const kind = lookUp(name);
  return kind === Z3_param_kind.Z3_PK_INVALID && name.includes('.') ? lookUp(name.slice(name.indexOf('.') + 1)) : kind;
}

/**
 * With `descrs`, an unknown name or a value of the wrong type is an error now rather than at the next check.
 * @internal
 */
export function toParameter(context: Z3_context, key: string, given: unknown, descrs?: Z3_param_descrs): Parameter {
  const name = normalizeParameter(requireString(key, "the parameter's name"));
  const value = typeof given === 'bigint' ? Number(given) : given;
  if (name === '' || (isFatalParameter(name) && value !== false))
    throw outOfRange('a parameter that cannot end the process', key);
  if (typeof value !== 'boolean' && typeof value !== 'number' && typeof value !== 'string') {
    throw wrongType(`a boolean, number or string for the parameter '${key}'`, given);
  }
  const kind = descrs && kindOf(context, descrs, name);
  if (kind === Z3_param_kind.Z3_PK_UINT) requireInteger(value, `the parameter '${key}'`, 0, UINT_MAX);
  const isDouble = typeof value === 'number' && (kind === Z3_param_kind.Z3_PK_DOUBLE || value >>> 0 !== value);
  const parameter = { name, value, isDouble };
  if (descrs) validate(context, parameter, descrs);
  return parameter;
}

function validate(context: Z3_context, parameter: Parameter, descrs: Z3_param_descrs): void {
  try {
    Z3.params_validate(context, buildParams(context, [parameter]), descrs);
  } catch (error) {
    // Z3 appends all legal parameters, which run to hundreds of lines.
    if (error instanceof Error)
      error.message = error.message.replace(/\s*Legal parameters are:.*/s, '; help() lists the known ones');
    throw error;
  }
}

function store(context: Z3_context, params: Z3_params, { name, value, isDouble }: Parameter): void {
  const key = Z3.mk_string_symbol(context, name);
  if (typeof value === 'boolean') Z3.params_set_bool(context, params, key, value);
  else if (typeof value === 'string') Z3.params_set_symbol(context, params, key, Z3.mk_string_symbol(context, value));
  else if (isDouble) Z3.params_set_double(context, params, key, value);
  else Z3.params_set_uint(context, params, key, value);
}

/**
 * A temporary object.
 * @internal
 */
export function buildParams(context: Z3_context, parameters: readonly Parameter[]): Z3_params {
  const params = Z3.mk_params(context);
  for (const parameter of parameters) store(context, params, parameter);
  cleanUpSoon();
  return params;
}

/** The `Params` constructor of a context. */
export interface ParamsCtor<in out Name extends string> {
  /** An empty set, or the one behind a low-level handle. */
  new (handle?: Z3_params): Params<Name>;
}

/** Parameters for a tactic or simplifier. */
export class Params<in out Name extends string = 'main'> extends Resource<Name, Z3_params> {
  /** Tells the classes apart for TypeScript; it does not exist at run time. */
  declare readonly __typename: 'Params';
  /**
   * Undefined once the low level may have changed the parameters unseen.
   * @internal
   */
  known: Map<string, ParamValue> | undefined = new Map();

  override get ptr(): Z3_params {
    this.known = undefined;
    return super.ptr;
  }

  /** Sets one parameter. Its name is checked when the parameters are used. */
  set(name: string, value: ParamValue): void {
    const parameter = toParameter(this.core.ptr, name, value);
    store(this.core.ptr, super.ptr, parameter);
    this.known?.set(parameter.name, parameter.value);
  }

  /** Throws unless `descrs` describes every parameter. */
  validate(descrs: ParamDescrs<Name>): void {
    Z3.params_validate(this.core.ptr, super.ptr, this.core.require(descrs, ParamDescrs, 'ParamDescrs').ptr);
  }

  override toString(): string {
    return Z3.params_to_string(this.core.ptr, super.ptr);
  }
}

/** The parameters that something accepts. */
export class ParamDescrs<in out Name extends string = 'main'> extends Resource<Name, Z3_param_descrs> {
  /** Tells the classes apart for TypeScript; it does not exist at run time. */
  declare readonly __typename: 'ParamDescrs';

  /** How many there are. */
  size(): number {
    return Z3.param_descrs_size(this.core.ptr, this.ptr);
  }

  /** The name of one. */
  getName(i: number): string {
    return `${this.core.nameOf(Z3.param_descrs_get_name(this.core.ptr, this.ptr, requireIndex(i, this.size())))}`;
  }

  /** The type of one, as a `Z3_param_kind`. */
  getKind(name: string): number {
    return Z3.param_descrs_get_kind(this.core.ptr, this.ptr, this.core.symbol(name));
  }

  /** What one is for. */
  getDocumentation(name: string): string {
    return Z3.param_descrs_get_documentation(this.core.ptr, this.ptr, this.core.symbol(name));
  }

  override toString(): string {
    return Z3.param_descrs_to_string(this.core.ptr, this.ptr);
  }
}

/** Parameters as an object of the context, or by name. */
export type ParamsLike<Name extends string> = Params<Name> | Readonly<Record<string, ParamValue>>;

/**
 * Checks parameters against `descrs`. Undefined for a `Params` that only the home context has.
 * @internal
 */
export function toParameters<Name extends string>(
  core: Core<Name>,
  params: ParamsLike<Name>,
  descrs: Z3_param_descrs,
): Parameter[] | undefined {
  if (typeof params !== 'object' || params === null) throw wrongType('Params or an object of parameters', params);
  const entries = params instanceof Params ? core.own(params).known : Object.entries(params);
  return entries && Array.from(entries, ([name, value]) => toParameter(core.ptr, name, value, descrs));
}
