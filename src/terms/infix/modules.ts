/** Terms in JavaScript's syntax, and back. The parser is large, so each direction is loaded on first use. */
import type { Expr } from '../index';
import type { InfixOptions } from './infix-api';

let reading: typeof import('./reading/template') | undefined;

/** @internal */
export function infix(): typeof import('./reading/template') {
  reading ??= require('./reading/template') as typeof import('./reading/template');
  return reading;
}

/** @internal */
export function printInfix<Name extends string>(term: Expr<Name>, options: InfixOptions): string {
  return (require('./writing/printer') as typeof import('./writing/printer')).print(term, options);
}
