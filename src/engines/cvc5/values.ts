/** Reads cvc5's values, and the bodies of its functions. */
import {
  type Cvc5Sort,
  type Cvc5Term,
  type Cvc5TermManager,
  Cvc5Kind as Kind,
} from '../../low-level/generated/cvc5-types';
import type { Z3_ast } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { times } from '../../terms/guards/checks';
import { type Mode, modes, roundingModes } from '../translation/float-rules';
import { balanced, type Type } from '../translation/nodes';
import type { Types } from '../translation/types';
import { bottomUp, type Table, type Values } from '../translation/values';
import { cvc5, roundingModes as ownModes } from './operators';

const childrenOf = (term: Cvc5Term): Cvc5Term[] =>
  times(cvc5.term_get_num_children(term), (i) => cvc5.term_get_child(term, i));

/** cvc5 loses track of which floats are equal if they index an array, unless each is in a tuple. */
export const isWrapped = ({ kind }: Type): boolean => kind === 'float' || kind === 'rounding';

const unwrapped = (index: Cvc5Term): Cvc5Term =>
  cvc5.sort_is_tuple(cvc5.term_get_sort(index)) ? cvc5.term_get_child(index, 1) : index;

function tableOf(array: Cvc5Term): Table<Cvc5Term> {
  const entries: [Cvc5Term[], Cvc5Term][] = [];
  let rest = array;
  for (; cvc5.term_get_kind(rest) === Kind.CVC5_KIND_STORE; rest = cvc5.term_get_child(rest, 0))
    entries.push([[unwrapped(cvc5.term_get_child(rest, 1))], cvc5.term_get_child(rest, 2)]);
  return {
    otherwise: cvc5.term_is_const_array(rest) ? cvc5.term_get_const_array_base(rest) : undefined,
    entries: entries.reverse(),
  };
}

/** Its getter ends a string at the first NUL. */
const codePointsOf = (literal: Cvc5Term): number[] =>
  Array.from(
    cvc5
      .term_to_string(literal)
      .slice(1, -1)
      .matchAll(/\\u\{(\w+)\}|""|./gs),
    ([text, code]) => (code ? Number.parseInt(code, 16) : text.charCodeAt(0)),
  );

const datatypeKinds = [Kind.CVC5_KIND_APPLY_CONSTRUCTOR, Kind.CVC5_KIND_APPLY_TESTER, Kind.CVC5_KIND_APPLY_SELECTOR];

function partsOf(term: Cvc5Term): Cvc5Term[] {
  const kind = cvc5.term_get_kind(term);
  if (kind === Kind.CVC5_KIND_STORE) return [];
  if (kind === Kind.CVC5_KIND_CONST_SEQUENCE) return cvc5.term_get_sequence_value(term);
  return childrenOf(term).slice(Number(datatypeKinds.includes(kind)));
}

export class ValueReader {
  constructor(
    private readonly manager: Cvc5TermManager,
    private readonly types: Types,
    private readonly known: (sort: Cvc5Sort) => Type | undefined,
  ) {}

  read(values: Values, value: Cvc5Term, type: Type): Z3_ast {
    const kind = cvc5.term_get_kind(value);
    // An operator's undefined case stays unevaluated if no assertion depends on it.
    if (kind === Kind.CVC5_KIND_APPLY_SELECTOR && type.kind !== 'other') return values.any(type);
    const made = new Map<Cvc5Term, Z3_ast>();
    const read = (root: Cvc5Term): Z3_ast =>
      bottomUp(root, partsOf, (term, parts) => this.make(values, term, parts, read), made);
    if (type.kind !== 'other') {
      if (cvc5.term_get_num_children(value) === 0 && type.parts.length === 0) return this.literal(values, value, type);
      return type.kind === 'array' ? read(value) : values.fold(read(value));
    }
    if (kind !== Kind.CVC5_KIND_LAMBDA) return values.unreadable(cvc5.term_to_string(value));
    for (const [i, variable] of childrenOf(cvc5.term_get_child(value, 0)).entries())
      made.set(variable, Z3.mk_bound(values.context, i, (type.parts[i] as Type).sort));
    return read(cvc5.term_get_child(value, 1));
  }

  private typeOf(values: Values, term: Cvc5Term): Type {
    const { types } = this;
    const sort = cvc5.term_get_sort(term);
    if (cvc5.sort_is_boolean(sort)) return types.bool;
    if (cvc5.sort_is_integer(sort)) return types.int;
    if (cvc5.sort_is_real(sort)) return types.real;
    if (cvc5.sort_is_rm(sort)) return types.rounding;
    if (cvc5.sort_is_bv(sort)) return types.bitvec(cvc5.sort_bv_get_size(sort));
    if (cvc5.sort_is_fp(sort)) return types.float(cvc5.sort_fp_get_exp_size(sort), cvc5.sort_fp_get_sig_size(sort));
    if (cvc5.sort_is_string(sort)) return types.of(Z3.mk_string_sort(types.context));
    return this.known(sort) ?? values.unreadable(cvc5.term_to_string(term));
  }

  private literal(values: Values, term: Cvc5Term, type: Type): Z3_ast {
    if (cvc5.term_is_real_value(term)) return values.numeral(type, cvc5.term_get_real_value(term).replace(/\/1$/, ''));
    if (cvc5.term_is_boolean_value(term)) return values.bool(cvc5.term_get_boolean_value(term));
    if (cvc5.term_is_bv_value(term)) return values.numeral(type, cvc5.term_get_bv_value(term, 10));
    if (cvc5.term_is_fp_value(term))
      return values.numeral(type, cvc5.term_get_bv_value(cvc5.term_get_fp_value(term).val, 10));
    if (cvc5.term_is_string_value(term)) return Z3.mk_u32string(values.context, codePointsOf(term));
    if (cvc5.term_is_uninterpreted_sort_value(term)) return values.element(type, Number(cvc5.term_get_id(term)));
    if (cvc5.term_is_rm_value(term))
      return roundingModes[modes.find((mode) => ownModes.get(mode) === cvc5.term_get_rm_value(term)) as Mode](
        values.context,
      );
    const text = cvc5.term_to_string(term);
    return cvc5.term_is_real_algebraic_number(term) ? values.algebraic(type, text) : values.unreadable(text);
  }

  private make(values: Values, term: Cvc5Term, parts: Z3_ast[], read: (term: Cvc5Term) => Z3_ast): Z3_ast {
    const { context } = values;
    const kind = cvc5.term_get_kind(term);
    if (datatypeKinds.includes(kind)) return this.ofDatatype(values, term, parts);
    switch (kind) {
      case Kind.CVC5_KIND_STORE:
      case Kind.CVC5_KIND_CONST_ARRAY:
        return values.array(this.typeOf(values, term), term, tableOf, read);
      case Kind.CVC5_KIND_SET_EMPTY:
        return Z3.mk_finite_set_empty(context, this.typeOf(values, term).sort);
      case Kind.CVC5_KIND_CONST_SEQUENCE:
        if (parts.length === 0) return Z3.mk_seq_empty(context, this.typeOf(values, term).sort);
        return balanced(
          parts.map((item) => Z3.mk_seq_unit(context, item)),
          (left, right) => Z3.mk_seq_concat(context, [left, right]),
        );
    }
    if (parts.length === 0) return this.literal(values, term, this.typeOf(values, term));
    const standIns = childrenOf(term).map((child, i) =>
      cvc5.mk_const(this.manager, cvc5.term_get_sort(child), `a${i}`),
    );
    try {
      const generic = cvc5.mk_term_from_op(this.manager, cvc5.term_get_op(term), standIns);
      return values.apply(cvc5.term_to_string(generic).replace('_total', ''), parts);
    } catch {
      return values.unreadable(cvc5.term_to_string(term));
    }
  }

  private ofDatatype(values: Values, term: Cvc5Term, parts: Z3_ast[]): Z3_ast {
    const { context } = values;
    const callee = cvc5.term_get_child(term, 0);
    const isConstructor = cvc5.term_get_kind(term) === Kind.CVC5_KIND_APPLY_CONSTRUCTOR;
    const subject = isConstructor ? term : cvc5.term_get_child(term, 1);
    const [type, datatype] = [this.typeOf(values, subject), cvc5.sort_get_datatype(cvc5.term_get_sort(subject))];
    for (const [i, { fields }] of type.constructors.entries()) {
      const constructor = cvc5.dt_get_constructor(datatype, i);
      if (cvc5.dt_cons_get_term(constructor) === callee) return values.construct(type, i, parts);
      if (isConstructor) continue;
      if (cvc5.dt_cons_get_tester_term(constructor) === callee)
        return Z3.mk_app(context, Z3.get_datatype_sort_recognizer(context, type.sort, i), parts);
      const field = fields.findIndex(
        (_, k) => cvc5.dt_sel_get_term(cvc5.dt_cons_get_selector(constructor, k)) === callee,
      );
      if (field >= 0)
        return Z3.mk_app(context, Z3.get_datatype_sort_constructor_accessor(context, type.sort, i, field), parts);
    }
    return values.unreadable(cvc5.term_to_string(term));
  }
}
