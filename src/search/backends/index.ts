/** Loaded on first use: most programs need Z3 alone. */
export { Optimizer } from './optimizer';
export { Portfolio } from './portfolio';
