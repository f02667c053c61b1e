import { quoteName } from '../syntax/commands';

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

const keywords = words(`! _ as let forall exists lambda match par choice root-obj include set-option infer
  BINARY DECIMAL HEXADECIMAL NUMERAL STRING
  assert check-sat check-sat-assuming declare-const declare-datatype declare-datatypes declare-fun declare-sort
  declare-sort-parameter define-const define-fun define-fun-rec define-funs-rec define-sort echo exit get-assertions
  get-assignment get-info get-model get-option get-proof get-unsat-assumptions get-unsat-core get-value pop push
  reset reset-assertions set-info set-logic`);

const builtInSorts = words(`Bool Int Real Complex Array Set FiniteSet Seq String StringSequence RegEx RegLan Unicode
  BitVec bv FloatingPoint Float16 Float32 Float64 Float128 RoundingMode FiniteField List Proof bool -> =>`);

const builtInFunctions =
  words(`true false not and or xor => = distinct ite if if_then_else iff implies equals equiv && || ~
  + - * / < <= > >= ^ div mod rem abs divisible to_real to_int is_int div0 mod0 /0 ^0 rem0 band shl ashr lshr
  pi euler ** case-def recfun-num-rounds
  select store const map default union intersection setminus complement subset array-ext as-array
  concat extract repeat zero_extend sign_extend rotate_left rotate_right ext_rotate_left ext_rotate_right
  bit0 bit1 bit2bool mkbv int2bv nat2bv int_to_bv ubv_to_int sbv_to_int
  fp to_fp to_fp_unsigned to_ieee_bv NaN +oo -oo +zero -zero RNE RNA RTP RTN RTZ roundNearestTiesToEven
  roundNearestTiesToAway roundTowardPositive roundTowardNegative roundTowardZero
  at-most at-least pble pbge pbeq is update-field Char char
  partial-order linear-order piecewise-linear-order tree-order transitive-closure ac-op`);

const theoryPrefix = /^((str|seq|re|fp|set|char|int|ff|complex)\.|bv([a-z]{2,}(0|_i|_no[a-z]+)?|\d+|2[a-z]+)$)/;

export const isBuiltInSort = (name: string): boolean => builtInSorts.has(name);

export const isTranscendental = (name: string): boolean => /^(a?(sin|cos|tan)h?|(a|arc)tan2|exp|log|ln)$/.test(name);

/** Gives out SMT-LIB names that are legal, not built in, and different from each other. */
export class Namer {
  private readonly given = new Set<string>();
  private readonly wanted: ReadonlySet<string>;
  private suffix = 0;

  /** Made-up names avoid the `wanted` ones, so that those can stay as they are. */
  constructor(
    private readonly space: 'sort' | 'function',
    wanted: Iterable<string>,
  ) {
    this.wanted = new Set(wanted);
  }

  /** The name itself if it can be used, or else one like it. */
  take(name: string, mustChange = false): { text: string; written: string } {
    const legal = name.replace(/[|\\\0-\x1f\x7f\ufffd]|^[@.:#]/g, '_');
    let chosen = legal;
    if (mustChange || legal !== name || !this.isFree(name)) {
      do chosen = `${theoryPrefix.test(legal) || legal.startsWith('is-') ? '_' : ''}${legal}!${++this.suffix}`;
      while (this.wanted.has(chosen) || this.wanted.has(`is-${chosen}`) || !this.isFree(chosen));
    }
    this.given.add(chosen);
    return { text: quoteName(chosen), written: chosen };
  }

  /** Keeps a name from being given out. */
  reserve(name: string): void {
    this.given.add(name);
  }

  /** A name for something that has none, such as a shared subterm. */
  invent(): string {
    for (;;) {
      const name = `$${++this.suffix}`;
      if (!this.wanted.has(name) && this.isFree(name)) return this.take(name).text;
    }
  }

  /** Lets a bound variable's name be used again outside its binder. */
  giveBack(text: string): void {
    this.given.delete(text.replaceAll('|', ''));
  }

  private isFree(name: string): boolean {
    const builtIn =
      this.space === 'sort'
        ? builtInSorts.has(name)
        : builtInFunctions.has(name) || theoryPrefix.test(name) || isTranscendental(name);
    return !builtIn && !keywords.has(name) && !this.given.has(name);
  }
}
