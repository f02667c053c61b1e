import { type Z3_ast, Z3_decl_kind, type Z3_model } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import type { Context, Core, FuncDecl } from '../../terms';
import { translateAsts } from '../../terms/core/translate';
import { copyInterpretation } from '../../terms/core/translate-objects';
import { declsIn } from '../../terms/definitions/recursive';
import { Replacement } from '../../terms/definitions/replacement';
import { Signature } from '../../terms/definitions/signature';

/** A symbol that a tactic has made, and the one that users see in its place. */
type Pair<Name extends string> = readonly [made: FuncDecl<Name>, shown: FuncDecl<Name>];

function functionsIn<Name extends string>(core: Core<Name>, formulas: readonly Z3_ast[]): FuncDecl<Name>[] {
  const { functions } = new Signature(core, formulas);
  return functions.filter((decl) => decl.kind() === Z3_decl_kind.Z3_OP_UNINTERPRETED);
}

/**
 * The symbols that tactics have added to a goal.
 *
 * Z3 names them by a counter that each lane has for itself, so two lanes make the same ones, and it
 * drops them from models. So they never leave the goal: users see fresh, ordinary symbols instead.
 */
export class Auxiliaries<in out Name extends string> {
  private showing: Replacement<Name> | undefined;
  private hiding: Replacement<Name> | undefined;

  constructor(
    private readonly core: Core<Name>,
    private readonly pairs: readonly Pair<Name>[] = [],
  ) {}

  get isEmpty(): boolean {
    return this.pairs.length === 0;
  }

  /** These, and what `after` has that `before` had not. `suffix` makes a name fresh. */
  extended(before: readonly Z3_ast[], after: readonly Z3_ast[], suffix: string): Auxiliaries<Name> {
    const { core } = this;
    const known = new Set([...functionsIn(core, before), ...this.pairs.map(([made]) => made)].map(({ ptr }) => ptr));
    const added = functionsIn(core, after)
      .filter(({ ptr }) => !known.has(ptr))
      .map((made, i): Pair<Name> => {
        const name = made.name();
        const stem = typeof name === 'number' ? 'k' : name.replace(/!\d+$/, '');
        const symbol = Z3.mk_string_symbol(core.ptr, `${stem}!${i}${suffix}`);
        const domain = made.domainSorts().map(({ ptr }) => ptr);
        return [made, core.funcDecl(Z3.mk_func_decl(core.ptr, symbol, domain, made.range().ptr))];
      });
    return new Auxiliaries(core, [...this.pairs, ...added]);
  }

  /** A goal's formulas as users see them. */
  show(formulas: readonly Z3_ast[]): readonly Z3_ast[] {
    this.showing ??= this.replacement(this.pairs);
    return this.showing.terms(formulas);
  }

  /** A user's formulas as the goal holds them. */
  hide(formulas: readonly Z3_ast[]): readonly Z3_ast[] {
    if (this.isEmpty) return formulas;
    this.hiding ??= this.replacement(this.pairs.map(([made, shown]) => [shown, made]));
    return this.hiding.terms(formulas);
  }

  /** A copy of the model in which the goal's own symbols have the values of those that users see. */
  hideInModel(model: Z3_model): Z3_model {
    const { ptr } = this.core;
    const hidden = new Map(this.pairs.map(([made, shown]) => [shown.ptr, made.ptr]));
    // Only a copy has the elements of uninterpreted sorts, and nothing can be taken out of one.
    const isCopy = Z3.model_get_num_sorts(ptr, model) > 0;
    const result = isCopy ? Z3.model_translate(ptr, model, ptr) : Z3.mk_model(ptr);
    for (const decl of declsIn(ptr, model))
      if (!isCopy || hidden.has(decl)) copyInterpretation(ptr, model, decl, result, hidden.get(decl));
    return result;
  }

  translate<Target extends string>(context: Context<Target>): Auxiliaries<Target> {
    const handles = this.pairs.flat().map(({ ast }) => ast);
    const [target, copies] = translateAsts(this.core, handles, context);
    const copyAt = (i: number): FuncDecl<Target> => target.funcDecl(copies[i] as FuncDecl['ptr']);
    return new Auxiliaries(
      target,
      this.pairs.map((_, i) => [copyAt(2 * i), copyAt(2 * i + 1)]),
    );
  }

  private replacement(pairs: readonly Pair<Name>[]): Replacement<Name> {
    const replacement = new Replacement(this.core);
    for (const [from, to] of pairs) replacement.setFunction(from.ptr, to.ptr);
    return replacement;
  }
}
