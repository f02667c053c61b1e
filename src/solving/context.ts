import { attachLanes, Lanes, makeContextOnThread } from '../lanes/lanes';
import { usableCores } from '../low-level/cores';
import { UnsupportedError } from '../low-level/errors';
import { Z3_ast_print_mode, type Z3_config, type Z3_context } from '../low-level/generated/z3-types';
import { discard, hold, isAlive } from '../low-level/lifetime';
import { loadZ3, Z3 } from '../low-level/z3';
import { choosesBeforehand } from '../models/completion';
import { type Backend, backendFromEnvironment, chooseBackends, setDefaultBackend } from '../search/backend-choice';
import { type Context, createCore } from '../terms/context';
import type { ParamValue } from '../terms/core/params';
import { inspection } from '../terms/core/resource';
import { FreshNames } from '../terms/definitions/fresh-names';
import { requireInteger, requireOptionsObject, requireString, wrongType } from '../terms/guards/checks';
import { ParsingApi } from './parsing-api';
import { SolvingApi } from './solving-api';
import { extendConnectives, TacticApi } from './tactics/tactic-api';

declare module '../terms/context' {
  interface Context<in out Name extends string = 'main'> extends SolvingApi<Name>, TacticApi<Name>, ParsingApi<Name> {
    /** Stops its operations and frees it now rather than at garbage collection. Its objects then throw. */
    release(): void;
    /** Calls `release`, for `using`. */
    [Symbol.dispose](): void;
  }
}

/** How to make a context. Other keys are Z3's context parameters, such as `proof` and `timeout`. */
export interface ContextOptions {
  /** How many of its operations may run at once: by default the cores that the CPU quota allows, but at least 4. */
  threads?: number;
  /**
   * Makes each solver's models depend on its own history alone, whatever runs beside it and whenever garbage
   * is collected. Each solver then has a Z3 context of its own, and only Z3 answers.
   */
  deterministic?: boolean;
  /** The backend of its solvers and optimizers that name none. By default `Z3_NATIVE_BACKEND`, or else `'z3'`. */
  backend?: Backend;
  [parameter: string]: ParamValue | readonly string[] | undefined;
}

/** The native side of a context. It refers to no JavaScript object of the context, so that a finalizer can hold it. */
interface Natives {
  readonly config: Z3_config;
  readonly contexts: Set<Z3_context>;
}

function free({ config, contexts }: Natives): void {
  for (const context of contexts) if (isAlive(context)) Z3.del_context(context);
  contexts.clear();
  discard(config);
}

const collected = new FinalizationRegistry(free);

let isCold = true;

/** Lanes are made from the same configuration later, when the global parameters may have changed. */
function configure(parameters: Record<string, unknown>): Z3_config {
  const config = Z3.mk_config();
  for (const [name, value] of Object.entries(parameters))
    if (value !== undefined) Z3.set_param_value(config, name, `${value}`);
  return hold(config);
}

/**
 * Makes a context. Its name, `'main'` by default, brands the types of its terms.
 *
 * @example
 * const { Int, Solver } = createContext();
 */
export function createContext(options?: ContextOptions): Context<'main'>;
export function createContext<Name extends string>(name: Name, options?: ContextOptions): Context<Name>;
export function createContext(first: string | ContextOptions = 'main', second: ContextOptions = {}): unknown {
  const [name, options] =
    typeof first === 'object' ? ['main', first] : [requireString(first, "the context's name"), second];
  requireOptionsObject(options);
  const { threads = Math.max(4, usableCores()), deterministic = false, backend: named, ...parameters } = options;
  if (typeof deterministic !== 'boolean') throw wrongType('a boolean for deterministic', deterministic);
  requireInteger(threads, 'threads', 1);
  loadZ3();
  const backend = named ?? (deterministic ? undefined : backendFromEnvironment());
  if (chooseBackends({ backend }) && deterministic)
    throw new UnsupportedError('A deterministic context cannot have a backend other than Z3');
  const config = configure(parameters);
  const proofs = `${parameters.proof ?? Z3.global_param_get('proof')}` === 'true';
  const isDefault = !proofs && Object.keys(parameters).length === 0 && Z3.global_param_get('rlimit') === '0';
  // While memory is cold a context takes three times as long, so the first two are made side by side.
  const firstLane = isCold ? makeContextOnThread(config) : undefined;
  isCold = false;
  const home = Z3.mk_context_rc(config);
  const natives = { config, contexts: new Set([home]) };
  Z3.set_ast_print_mode(home, Z3_ast_print_mode.Z3_PRINT_SMTLIB2_COMPLIANT);

  const core = createCore(name, home);
  if (deterministic) {
    core.freshNames = new FreshNames('00');
    choosesBeforehand.add(core);
  }
  const lanes = new Lanes(
    home,
    { config, threads, proofs, isDefault, isDeterministic: deterministic },
    core.definitions,
    natives.contexts,
  );
  attachLanes(core, lanes);
  if (backend) setDefaultBackend(core, backend);
  if (firstLane) lanes.expect(firstLane);
  collected.register(core, natives, natives);
  const release = (): void => {
    if (!collected.unregister(natives)) return;
    lanes.close();
    free(natives);
  };
  Object.assign(core.ctx, new SolvingApi(core), new TacticApi(core), new ParsingApi(core), {
    release,
    [Symbol.dispose]: release,
  });
  extendConnectives(core);
  // A context's first parser adds definitions that every lane then copies, so it must not come at a time of its own.
  if (deterministic) core.ctx.parseSmtlib2String('(define-sort Truth () Bool)');
  return Object.defineProperty(core.ctx, inspection, { value: () => `Context '${core.name}'` });
}
