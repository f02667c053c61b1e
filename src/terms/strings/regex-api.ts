import { Z3 } from '../../low-level/z3';
import { Api } from '../core/api';
import { toTerm } from '../core/coercion';
import { requireFirst } from '../guards/checks';
import { foldedOperands } from '../guards/operands';
import type { Bool, Core } from '../index';
import { Re, ReSort } from './regex';
import { Seq, SeqSort } from './sequence';

function requireRegex<Name extends string, Term>(core: Core<Name>, term: Term): Term {
  return core.require(term, Re, 'a regular expression');
}

function requireRegexSort<Name extends string, S>(core: Core<Name>, sort: S): S {
  return core.require(sort, ReSort, 'a regular-expression sort');
}

function sequence<Name extends string>(core: Core<Name>, value: unknown): Seq<Name> {
  return core.require(
    typeof value === 'string' ? toTerm(core, value) : value,
    Seq,
    'a string or sequence',
  ) as Seq<Name>;
}

function combine<Name extends string, Term extends Re<Name>>(
  core: Core<Name>,
  make: typeof Z3.mk_re_union,
  regexes: Term[],
): Term {
  const { sort } = requireRegex(core, requireFirst(regexes, 'regular expression'));
  const handles = foldedOperands(regexes).map((regex) => sort.coerce(regex).ptr);
  return handles.length === 1 ? (regexes[0] as Term) : core.term(make(core.ptr, handles));
}

/** `Re` of a context. */
export class ReCreation<in out Name extends string> extends Api<Name> {
  /** The sort of regular expressions over a sequence sort. */
  sort<SeqSortRef extends SeqSort<Name>>(seqSort: SeqSortRef): ReSort<Name, SeqSortRef> {
    return this.core.sort(Z3.mk_re_sort(this.core.ptr, this.core.require(seqSort, SeqSort, 'a sequence sort').ptr));
  }

  /** Matches exactly this sequence. */
  toRe(literal: Seq<Name> | string): Re<Name> {
    return this.core.term(Z3.mk_seq_to_re(this.core.ptr, sequence(this.core, literal).ptr));
  }
}

/** Regular-expression operators as functions. */
export class RegexApi<in out Name extends string> extends Api<Name> {
  /** Makes regular expressions. */
  readonly Re: ReCreation<Name> = new ReCreation(this.core);

  /** The formula that the whole sequence matches. */
  InRe(subject: Seq<Name> | string, regex: Re<Name>): Bool<Name> {
    const { sort, ptr } = sequence(this.core, subject);
    return this.core.bool(Z3.mk_seq_in_re(this.core.ptr, ptr, sort.regex(regex)));
  }

  /** Matches one character from `low` to `high`. It matches nothing unless both are single characters. */
  Range<SeqSortRef extends SeqSort<Name>>(low: Seq<Name> | string, high: Seq<Name> | string): Re<Name, SeqSortRef> {
    const first = sequence(this.core, low);
    return this.core.term(Z3.mk_re_range(this.core.ptr, first.ptr, first.like(high)));
  }

  /** What any of them matches. */
  Union<SeqSortRef extends SeqSort<Name>>(...regexes: Re<Name, SeqSortRef>[]): Re<Name, SeqSortRef> {
    return combine(this.core, Z3.mk_re_union, regexes);
  }

  /** What all of them match. */
  Intersect<SeqSortRef extends SeqSort<Name>>(...regexes: Re<Name, SeqSortRef>[]): Re<Name, SeqSortRef> {
    return combine(this.core, Z3.mk_re_intersect, regexes);
  }

  /** One after another. */
  ReConcat<SeqSortRef extends SeqSort<Name>>(...regexes: Re<Name, SeqSortRef>[]): Re<Name, SeqSortRef> {
    return combine(this.core, Z3.mk_re_concat, regexes);
  }

  /** `regex.plus()` */
  Plus<SeqSortRef extends SeqSort<Name>>(regex: Re<Name, SeqSortRef>): Re<Name, SeqSortRef> {
    return requireRegex(this.core, regex).plus();
  }

  /** `regex.star()` */
  Star<SeqSortRef extends SeqSort<Name>>(regex: Re<Name, SeqSortRef>): Re<Name, SeqSortRef> {
    return requireRegex(this.core, regex).star();
  }

  /** `regex.option()` */
  Option<SeqSortRef extends SeqSort<Name>>(regex: Re<Name, SeqSortRef>): Re<Name, SeqSortRef> {
    return requireRegex(this.core, regex).option();
  }

  /** `regex.complement()` */
  Complement<SeqSortRef extends SeqSort<Name>>(regex: Re<Name, SeqSortRef>): Re<Name, SeqSortRef> {
    return requireRegex(this.core, regex).complement();
  }

  /** `regex.diff(other)` */
  Diff<SeqSortRef extends SeqSort<Name>>(
    regex: Re<Name, SeqSortRef>,
    other: Re<Name, SeqSortRef>,
  ): Re<Name, SeqSortRef> {
    return requireRegex(this.core, regex).diff(other);
  }

  /** `regex.loop(low, high)` */
  Loop<SeqSortRef extends SeqSort<Name>>(
    regex: Re<Name, SeqSortRef>,
    low: number,
    high?: number,
  ): Re<Name, SeqSortRef> {
    return requireRegex(this.core, regex).loop(low, high);
  }

  /** `regex.power(count)` */
  Power<SeqSortRef extends SeqSort<Name>>(regex: Re<Name, SeqSortRef>, count: number): Re<Name, SeqSortRef> {
    return requireRegex(this.core, regex).power(count);
  }

  /** Matches any one element. */
  AllChar<SeqSortRef extends SeqSort<Name>>(sort: ReSort<Name, SeqSortRef>): Re<Name, SeqSortRef> {
    return this.core.term(Z3.mk_re_allchar(this.core.ptr, requireRegexSort(this.core, sort).ptr));
  }

  /** Matches nothing, not even the empty sequence. */
  Empty<SeqSortRef extends SeqSort<Name>>(sort: ReSort<Name, SeqSortRef>): Re<Name, SeqSortRef> {
    return this.core.term(Z3.mk_re_empty(this.core.ptr, requireRegexSort(this.core, sort).ptr));
  }

  /** Matches everything. */
  Full<SeqSortRef extends SeqSort<Name>>(sort: ReSort<Name, SeqSortRef>): Re<Name, SeqSortRef> {
    return this.core.term(Z3.mk_re_full(this.core.ptr, requireRegexSort(this.core, sort).ptr));
  }
}
