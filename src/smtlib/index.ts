/** SMT-LIB text to terms and back. It is loaded on first use: many programs need neither. */

type Modules = typeof import('./copies') &
  typeof import('./reader') &
  typeof import('./goals') &
  typeof import('./writer');

let modules: Modules | undefined;

export function smtlib(): Modules {
  modules ??= {
    ...require('./copies'),
    ...require('./reader'),
    ...require('./goals'),
    ...require('./writer'),
  } as Modules;
  return modules;
}
