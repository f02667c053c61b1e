import type { Source } from './source';

/** Comment lines may come before the header. */
export function isDimacs({ text }: Source): boolean {
  const start = text.search(/^[ \t]*[^c\s]/m);
  return start !== -1 && /^[ \t]*p[ \t]+cnf\s/.test(text.slice(start, start + 200));
}

/** How many variables the header claims. */
export function declaredVariables(text: string): number {
  return Number(/^[ \t]*p\s+cnf\s+(\d+)/m.exec(text)?.[1] ?? 0);
}

/** The clauses of a DIMACS CNF file, as lists of signed variable numbers. */
export function readDimacs(source: Source): number[][] {
  const clauses: number[][] = [];
  let clause: number[] = [];
  for (const { 0: token, index } of source.text.matchAll(/^[ \t]*[cp].*|\S+/gm)) {
    if (/^\s*[cp]/.test(token)) continue;
    if (token === '%') break; // how the SATLIB files end
    if (!/^-?\d{1,9}$/.test(token)) throw source.error(index, `expected a literal, got '${token.slice(0, 20)}'`);
    if (Number(token) !== 0) {
      clause.push(Number(token));
    } else {
      clauses.push(clause);
      clause = [];
    }
  }
  return clause.length > 0 ? [...clauses, clause] : clauses;
}
