/** Reads cvc5's values. What has no getter of its own is read from its SMT-LIB text. */
import { Cvc5Kind, type Cvc5Term } from '../../low-level/generated/cvc5-types';
import type { Z3_ast, Z3_func_decl } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import type { Type } from '../nodes';
import { reachable } from '../types';
import type { Values } from '../values';
import { cvc5 } from './operators';

/** String literals are passed over. */
const foreignText = /"(?:[^"]|"")*"|\(as (@\w+) (t\d+)\)|\(_ real_algebraic_number (<[^>]*>)\)|\(Set /g;

function parse(values: Values, text: string, type: Type, real: Type): Z3_ast {
  const { context } = values;
  const types = [...reachable(type)];
  const standIns = new Map<string, Z3_func_decl>();
  const meanings: Z3_ast[] = [];
  const spelled = text.replace(foreignText, (match, element, alias, root) => {
    if (!element && !root) return match === '(Set ' ? '(FiniteSet ' : match;
    const sort = root ? real : (types.find((each) => each.alias === alias) as Type);
    meanings.push(root ? values.algebraic(sort, root) : values.element(sort, element));
    standIns.set(`e${meanings.length}`, Z3.mk_fresh_func_decl(context, 'e', [], sort.sort));
    return `e${meanings.length}`;
  });
  const parsed = values.parse(spelled, type, standIns);
  const term = Z3.substitute(
    context,
    parsed,
    Array.from(standIns.values(), (decl) => Z3.mk_app(context, decl, [])),
    meanings,
  );
  return type.kind === 'other' ? term : values.fold(term);
}

export function readValue(values: Values, value: Cvc5Term, type: Type, real: Type): Z3_ast {
  // An operator's undefined case stays unevaluated if no assertion depends on it.
  if (cvc5.term_get_kind(value) === Cvc5Kind.CVC5_KIND_APPLY_SELECTOR) return values.any(type);
  if (type.kind === 'bool') return values.bool(cvc5.term_get_boolean_value(value));
  if (type.kind === 'bitvec') return values.numeral(type, cvc5.term_get_bv_value(value, 10));
  if (type.kind === 'float') return values.numeral(type, cvc5.term_get_bv_value(cvc5.term_get_fp_value(value).val, 10));
  if (type.kind === 'uninterpreted') return values.element(type, /@\w+/.exec(cvc5.term_to_string(value))?.[0] ?? '');
  if (cvc5.term_is_real_value(value)) return values.numeral(type, cvc5.term_get_real_value(value).replace(/\/1$/, ''));
  return parse(values, cvc5.term_to_string(value), type, real);
}
