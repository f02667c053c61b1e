/** Reads Bitwuzla's values, and the bodies of its functions. */
import {
  type BitwuzlaSort,
  type BitwuzlaTerm,
  type BitwuzlaTermManager,
  BitwuzlaKind as Kind,
} from '../../low-level/generated/bitwuzla-types';
import type { Z3_ast } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { type Mode, modes, roundingModes } from '../translation/float-rules';
import type { Type } from '../translation/nodes';
import type { Types } from '../translation/types';
import { bottomUp, type Table, type Values } from '../translation/values';
import { bitwuzla, roundingModes as ownModes } from './operators';

const childrenOf = (term: BitwuzlaTerm): BitwuzlaTerm[] => bitwuzla.term_get_children(term);

function tableOf(array: BitwuzlaTerm): Table<BitwuzlaTerm> {
  const entries: [BitwuzlaTerm[], BitwuzlaTerm][] = [];
  for (let rest = array; ; ) {
    const [inner, at, stored] = childrenOf(rest);
    if (inner === undefined || at === undefined || stored === undefined)
      return { otherwise: inner, entries: entries.reverse() };
    entries.push([[at], stored]);
    rest = inner;
  }
}

export class ValueReader {
  constructor(
    private readonly manager: BitwuzlaTermManager,
    private readonly types: Types,
    private readonly known: (sort: BitwuzlaSort) => Type | undefined,
  ) {}

  read(values: Values, value: BitwuzlaTerm, type: Type | undefined): Z3_ast {
    if (type?.kind === 'array') return values.array(type, value, tableOf, (part, as) => this.read(values, part, as));
    if (type?.kind === 'other') return this.body(values, value, type);
    if (!type || !bitwuzla.term_is_value(value)) return values.unreadable(bitwuzla.term_to_string(value));
    if (type.kind === 'bool') return values.bool(bitwuzla.term_value_get_bool(value));
    if (type.kind !== 'rounding') return values.numeral(type, `${BigInt(`0b${bitwuzla.term_value_get_str(value)}`)}`);
    const mode = modes.find((each) => ownModes.get(each) === bitwuzla.term_value_get_rm(value)) as Mode;
    return roundingModes[mode](values.context);
  }

  private typeOf(term: BitwuzlaTerm): Type | undefined {
    const sort = bitwuzla.term_get_sort(term);
    if (bitwuzla.sort_is_bool(sort)) return this.types.bool;
    return bitwuzla.sort_is_bv(sort) ? this.types.bitvec(Number(bitwuzla.sort_bv_get_size(sort))) : this.known(sort);
  }

  /** A function has one lambda for each parameter. */
  private body(values: Values, value: BitwuzlaTerm, { parts }: Type): Z3_ast {
    const { manager } = this;
    const made = new Map<BitwuzlaTerm, Z3_ast>();
    let body = value;
    while (bitwuzla.term_get_kind(body) === Kind.BITWUZLA_KIND_LAMBDA) {
      const [variable, rest] = childrenOf(body) as [BitwuzlaTerm, BitwuzlaTerm];
      made.set(variable, Z3.mk_bound(values.context, made.size, (parts[made.size] as Type).sort));
      body = rest;
    }
    const isTable = (term: BitwuzlaTerm): boolean =>
      [Kind.BITWUZLA_KIND_CONST_ARRAY, Kind.BITWUZLA_KIND_ARRAY_STORE].includes(bitwuzla.term_get_kind(term));
    const make = (term: BitwuzlaTerm, args: Z3_ast[]): Z3_ast => {
      if (args.length === 0) return this.read(values, term, this.typeOf(term));
      const standIns = childrenOf(term).map((child, i) =>
        bitwuzla.mk_const(manager, bitwuzla.term_get_sort(child), `a${i}`),
      );
      const generic = bitwuzla.mk_term_indexed(
        manager,
        bitwuzla.term_get_kind(term),
        standIns,
        bitwuzla.term_get_indices(term),
      );
      return values.apply(bitwuzla.term_to_string(generic), args);
    };
    return bottomUp(body, (term) => (isTable(term) ? [] : childrenOf(term)), make, made);
  }
}
