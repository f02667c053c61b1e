/** Which of Z3's operators a script can state. Z3 has more inside, which simplified terms and models show. */
import { UnsupportedError } from '../../low-level/errors';
import { Z3_decl_kind } from '../../low-level/generated/z3-types';
import { operatorOver } from '../../terms/definitions/parsers';
import type { FuncDecl } from '../../terms/functions/func-decl';
import { isPlain } from '../../terms/walking/identity';

const { Z3_OP_DT_CONSTRUCTOR, Z3_OP_DT_ACCESSOR, Z3_OP_DT_RECOGNISER, Z3_OP_LABEL, Z3_OP_INTERNAL } = Z3_decl_kind;

/** The kinds and names that Z3's parser has been seen to take. */
const readable = new Set<string>();

export function isMember<Name extends string>(decl: FuncDecl<Name>): boolean {
  return [Z3_OP_DT_CONSTRUCTOR, Z3_OP_DT_ACCESSOR, Z3_OP_DT_RECOGNISER].includes(decl.kind());
}

/** Throws unless Z3's parser knows the operator. */
export function requireSyntax<Name extends string>(operator: FuncDecl<Name>): void {
  const { ctx } = operator;
  const [kind, name] = [operator.kind(), operator.name()];
  if (readable.has(`${kind} ${name}`) || kind === Z3_OP_LABEL) return;
  // The printer has a form of its own for literals, and for operators that name a sort or a function.
  if (kind === Z3_OP_INTERNAL ? operator.params().some((part) => ctx.isExpr(part)) : operator.arity() === 0) return;
  if (kind !== Z3_OP_INTERNAL && operator.params().some((part) => typeof part === 'object')) return;
  const found = operatorOver(
    operator,
    operator.domainSorts().map(({ ptr }) => ptr),
  );
  if (kind === Z3_OP_INTERNAL ? found !== operator.ptr : !found)
    throw new UnsupportedError(`SMT-LIB cannot express ${name}, which exists only inside Z3`);
  if (kind !== Z3_OP_INTERNAL) readable.add(`${kind} ${name}`);
}

/** The elements of a model's universe would read back as unknowns, which may be equal. */
export function refuseElements<Name extends string>(functions: readonly FuncDecl<Name>[]): void {
  const elements = functions.filter((decl) => `${decl.name()}`.includes('!val!') && !isPlain(decl));
  if (new Set(elements.map((decl) => decl.range())).size < elements.length)
    throw new UnsupportedError(
      `SMT-LIB cannot express that a model's elements, such as ${elements[0]?.name()}, differ`,
    );
}
