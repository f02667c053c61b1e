/** Terms as plain data. */

export interface Term {
  /** A key of `operators`. */
  op: string;
  args: Term[];
  /** The text of a literal. */
  value?: string;
}

export const apply = (op: string, ...args: Term[]): Term => ({ op, args });
export const literal = (sort: string, value: unknown): Term => ({
  op: `${sort}.val`,
  args: [],
  value: Object.is(value, -0) ? '-0' : `${value}`,
});

export const not = (formula: Term) => apply('Bool.not', formula);
export const implies = (premise: Term, conclusion: Term) => apply('Bool.implies', premise, conclusion);
export const all = (formulas: Term[]) => formulas.reduce((a, b) => apply('Bool.and', a, b), literal('Bool', true));
export const some = (formulas: Term[]) => formulas.reduce((a, b) => apply('Bool.or', a, b), literal('Bool', false));

export const keyOf = (data: unknown) => JSON.stringify(data);
export const distinctTerms = (terms: Term[]) => [...new Map(terms.map((term) => [keyOf(term), term])).values()];
export const subterms = (term: Term): Term[] => [term, ...term.args.flatMap(subterms)];
