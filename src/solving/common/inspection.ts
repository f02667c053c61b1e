/** Calls one of Z3's getters on the object in its lane, and brings the result home. */

import type { Handle } from '../../low-level/addon';
import type { Z3_ast, Z3_ast_vector, Z3_context } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import type { Driver } from '../../search/driver';
import type { Ast, Bool, Expr } from '../../terms';
import { AstVector } from '../../terms/core/collections';
import { handlesOf } from '../../terms/walking/transfer';

type Getter<H, Result> = (context: Z3_context, object: H, ...asts: [Z3_ast, Z3_ast]) => Result;

export function inspectFormulas<Name extends string, H extends Handle>(
  driver: Driver<Name, H>,
  get: (context: Z3_context, object: H) => Z3_ast_vector,
): AstVector<Name, Bool<Name>> {
  return driver.inspect(
    ({ lane, context, object }) =>
      new AstVector(driver.core, lane.export(Z3.ast_vector_translate, get(context, object))),
  );
}

export function inspectTerm<Name extends string, H extends Handle>(
  driver: Driver<Name, H>,
  get: Getter<H, Z3_ast>,
  asts: readonly Ast<Name>[],
): Expr<Name> {
  return driver.inspect(({ lane, context, object }) => {
    const found = get(context, object, ...(lane.import(handlesOf(asts)) as [Z3_ast, Z3_ast]));
    return driver.core.term(lane.export(Z3.translate, found));
  });
}
