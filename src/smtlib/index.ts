/** SMT-LIB text to terms and back. It is loaded on first use: many programs need neither. */

type Modules = typeof import('./copies') &
  typeof import('./reading/reader') &
  typeof import('./writing/goals') &
  typeof import('./writing/writer');

let modules: Modules | undefined;

export function smtlib(): Modules {
  modules ??= {
    ...require('./copies'),
    ...require('./reading/reader'),
    ...require('./writing/goals'),
    ...require('./writing/writer'),
  } as Modules;
  return modules;
}
