/** SMT-LIB text to terms and back. It is loaded on first use: many programs need neither. */

type Modules = typeof import('./reader') &
  typeof import('./signature') &
  typeof import('./soft') &
  typeof import('./writer');

let modules: Modules | undefined;

export function smtlib(): Modules {
  modules ??= {
    ...require('./reader'),
    ...require('./signature'),
    ...require('./soft'),
    ...require('./writer'),
  } as Modules;
  return modules;
}
