/**
 * Copies from one `Context` to another.
 *
 * With whatever it copies, Z3 brings along every definition whose name the target lacks, and takes
 * the target's for the others. Where that could change a meaning, the copy passes through a third
 * context, which first forgets the definitions that the copy does not use.
 */
import type { Handle } from '../../low-level/addon';
import { UnsupportedError } from '../../low-level/errors';
import type { Z3_ast, Z3_context, Z3_sort } from '../../low-level/generated/z3-types';
import { discard, hold } from '../../low-level/lifetime';
import { fieldsOf, mapFields } from '../../low-level/sort-shapes';
import { Z3 } from '../../low-level/z3';
import { LIST, restoreList } from '../definitions/datatype-layouts';
import { sortClashes } from '../definitions/declared-sorts';
import type { RecursiveFunction } from '../definitions/definitions';
import type { Origin } from '../definitions/fresh-names';
import { canForgetDatatype, forgetDatatype, forgetFunctions, newParser } from '../definitions/parsers';
import { declsIn, giveBody, isRecursive, modelOfDefinitions, recordOf, sortsOf } from '../definitions/recursive';
import { Signature } from '../definitions/signature';
import type { Context, Core } from '../index';
import { transfer } from '../walking/transfer';
import { type Ast, coreOf } from './ast';

type Translate<Cargo> = (from: Z3_context, cargo: Cargo, to: Z3_context) => Cargo;

/** The definitions that go along with a copy. */
interface Luggage {
  readonly sorts: readonly (string | number)[];
  readonly datatypes: readonly string[];
  readonly functions: readonly string[];
}

type TextualCopy = <Name extends string, Target extends string>(
  source: Core<Name>,
  handles: readonly Z3_ast[],
  target: Core<Target>,
) => Z3_ast[];

let textualCopy: TextualCopy;

/** Passed in, because SMT-LIB text stands above this layer. */
export function setTextualCopy(copy: TextualCopy): void {
  textualCopy = copy;
}

const withRecursiveFlag = new WeakSet<object>();

/** Z3 overwrites the target's note of having recursive functions with the source's, and without it is unsound. */
function raiseRecursiveFlag<Name extends string>(core: Core<Name>): void {
  if (withRecursiveFlag.has(core)) return;
  const { ptr } = core;
  core.definitions.adding(() => {
    const decl = Z3.mk_rec_func_decl(ptr, core.freshSymbol('flag'), [], core.boolSort.ptr);
    Z3.add_rec_def(ptr, decl, [], Z3.mk_true(ptr));
    const parser = newParser(core);
    forgetFunctions(ptr, parser.ptr, [decl]);
    parser.release();
  });
  withRecursiveFlag.add(core);
}

class Translation<Name extends string, Target extends string> {
  private seen: { roots: readonly Z3_ast[]; signature: Signature<Name> } | undefined;

  /** `contents` lists what the copy is made of. It gives undefined if that cannot be seen. */
  constructor(
    private readonly source: Core<Name>,
    private readonly target: Core<Target>,
    private readonly contents: () => readonly Z3_ast[] | undefined,
  ) {}

  copy<Cargo>(cargo: Cargo, translate: Translate<Cargo>): Cargo {
    const { source, target } = this;
    if (target.definitions.changes() > 0) raiseRecursiveFlag(source);
    const { sorts, datatypes, functions, recursive } = source.definitions;
    const all = {
      sorts: [...sorts.keys()],
      datatypes: [...datatypes.contents.keys()],
      functions: [...functions.contents.keys()],
    };
    const lacking = this.lackingOf(all);
    const mayBringSorts = lacking.datatypes.length + lacking.functions.length > 0;
    const isSettled =
      this.clashIn(all) === undefined &&
      [...recursive.values()].every(({ body }) => body) &&
      !(mayBringSorts && this.hasSortClash());
    const used = isSettled ? undefined : this.used();
    if (used) return this.copyThroughFilter(cargo, translate, used.roots, used.signature, all);
    this.deliver(all, (handles) => transfer(source.ptr, handles, target.ptr));
    return translate(source.ptr, cargo, target.ptr);
  }

  /** A sort or fresh constant in the copy that Z3 would keep apart from the target's, or take for it, by mistake. */
  mistaken(): string | number | undefined {
    const { source, target } = this;
    if (source.freshNames === target.freshNames && !this.hasSortClash()) return undefined;
    const signature = this.used()?.signature;
    if (!signature) return [...source.definitions.sorts.keys()].find((name) => sortClashes(source, target, name));
    refuseClash(this.clashIn(this.luggageOf(signature)));
    const names = signature.functions.map((decl) => `${decl.name()}`);
    const fresh = names.filter((name) => source.freshNames.originOf(name));
    const origins = fresh.map((name) => source.freshNames.originOf(name) as Origin);
    const adopted = target.freshNames.adopt(origins, names.join(' '));
    return (
      fresh.find((name, i) => adopted[i] !== name) ??
      signature.sorts.map((sort) => sort.name()).find((name) => sortClashes(source, target, name))
    );
  }

  private used(): typeof this.seen {
    const roots = this.seen ? undefined : this.contents();
    if (roots) this.seen = { roots, signature: new Signature(this.source, roots) };
    return this.seen;
  }

  private hasSortClash(): boolean {
    return [...this.source.definitions.sorts.keys()].some((name) => sortClashes(this.source, this.target, name));
  }

  private luggageOf({ sorts, datatypes, recursive, functions }: Signature<Name>): Luggage {
    const ours = this.source.definitions;
    const namesOf = (items: readonly { name(): string | number }[]) => [...new Set(items.map((item) => item.name()))];
    return {
      sorts: namesOf(sorts).filter((name) => ours.sorts.has(name)),
      datatypes: namesOf(datatypes).filter((name) => ours.datatypes.contents.has(name as string)) as string[],
      functions: namesOf([...recursive.keys(), ...functions].filter(recordOf)) as string[],
    };
  }

  private lackingOf({ sorts, datatypes, functions }: Luggage): Luggage {
    const theirs = this.target.definitions;
    return {
      sorts: sorts.filter((name) => !theirs.sorts.has(name)),
      datatypes: datatypes.filter((name) => !theirs.datatypes.contents.has(name)),
      functions: functions.filter((name) => !theirs.functions.contents.has(name)),
    };
  }

  private clashIn({ datatypes, functions }: Luggage): string | undefined {
    const [ours, theirs] = [this.source.definitions, this.target.definitions];
    return (
      datatypes.find((name) => ours.datatypes.clashes(name, theirs.datatypes)) ??
      functions.find((name) => ours.functions.clashes(name, theirs.functions))
    );
  }

  private copyThroughFilter<Cargo>(
    cargo: Cargo,
    translate: Translate<Cargo>,
    contents: readonly Z3_ast[],
    used: Signature<Name>,
    all: Luggage,
  ): Cargo {
    const { source, target } = this;
    const config = Z3.mk_config();
    Z3.set_param_value(config, 'proof', 'true');
    const filter = Z3.mk_context_rc(config);
    try {
      const parser = Z3.mk_parser_context(filter);
      forgetDatatype(filter, LIST);
      const inFilter = translate(source.ptr, cargo, filter);
      const decls = [...source.definitions.recursive.values()].map(({ decl }) => decl);
      const unrecorded = [...used.recursive.keys()].map(({ ptr }) => ptr).filter((decl) => !decls.includes(decl));
      const handles = [...this.handlesOf(all), ...unrecorded];
      const copies = new Map(transfer(source.ptr, handles, filter).map((copy, i) => [handles[i], copy]));
      const copyOf = <H extends Z3_ast>(handle: H): H => copies.get(handle) as H;

      // Those that are used are defined anew in the target.
      const listed = declsIn(filter, modelOfDefinitions(filter)).filter((decl) => isRecursive(filter, decl));
      const wanted = new Set(unrecorded.map(copyOf));
      const unwanted = [...decls.map(copyOf), ...listed].filter((decl) => !wanted.has(decl));
      const staying = forgetFunctions(filter, parser, unwanted);
      const fixed = all.datatypes.filter((name) => !canForgetDatatype(filter, name));
      const needed = new Signature(source, [
        ...contents,
        ...decls.filter((decl) => staying.has(copyOf(decl))),
        ...fixed.map((name) => Z3.mk_datatype_sort(source.ptr, source.symbol(name), [])),
      ]);
      const luggage = this.luggageOf(needed);
      for (const name of all.datatypes) if (!luggage.datatypes.includes(name)) forgetDatatype(filter, name);
      this.deliver(luggage, (originals) => transfer(filter, originals.map(copyOf), target.ptr));
      return translate(filter, inFilter, target.ptr);
    } finally {
      Z3.del_context(filter);
      discard(config);
    }
  }

  private functionNamed(name: string): RecursiveFunction {
    return this.source.definitions.recursive.get(name) as RecursiveFunction;
  }

  /** What the target needs to keep these definitions on record. */
  private handlesOf({ sorts, datatypes, functions }: Luggage): Z3_ast[] {
    const { list } = this.source.definitions;
    const fields = list && datatypes.includes(LIST) ? fieldsOf(list.alternatives) : [];
    const parts = functions.map((name) => this.functionNamed(name)).flatMap(({ decl, body }) => [decl, body]);
    return [
      this.source.boolSort.ptr,
      ...sorts.map((name) => this.source.definitions.sorts.get(name)),
      ...fields,
      ...parts,
    ].filter((handle) => !!handle) as Z3_ast[];
  }

  /** Gives the target the definitions that it lacks. `move` copies handles of the source there. */
  private deliver(luggage: Luggage, move: (handles: readonly Z3_ast[]) => readonly Z3_ast[]): void {
    refuseClash(this.clashIn(luggage));
    const { target } = this;
    const [ours, theirs] = [this.source.definitions, target.definitions];
    const lacking = this.lackingOf(luggage);
    const { sorts, datatypes, functions } = lacking;
    if (sorts.length + datatypes.length + functions.length === 0) return;
    theirs.hasMemberNamedIs ||= ours.hasMemberNamedIs;
    const list = datatypes.includes(LIST) ? ours.list : undefined;
    // A parser may have left its own there.
    if (list) forgetDatatype(target.ptr, LIST);
    const handles = this.handlesOf(lacking);
    const copies = new Map(move(handles).map((copy, i) => [handles[i], hold(copy)]));
    const copyOf = <H extends Z3_ast>(handle: H): H => copies.get(handle) as H;
    for (const name of sorts) theirs.sorts.set(name, copyOf(ours.sorts.get(name) as Z3_sort));
    for (const name of datatypes) theirs.datatypes.contents.set(name, ours.datatypes.contents.get(name) as string);
    for (const name of functions) theirs.functions.contents.set(name, ours.functions.contents.get(name) as string);
    if (list) {
      const alternatives = mapFields(list.alternatives, (sort: Z3_sort | null) => sort && copyOf(sort));
      theirs.list = { alternatives, parameters: [] };
      restoreList(target);
    }
    const arrivals = functions.map((name) => {
      const { decl, body } = this.functionNamed(name);
      const copy = { decl: copyOf(decl), body: body && copyOf(body) };
      theirs.recursive.set(name, copy);
      return copy;
    });
    if (arrivals.length > 0) redefine(target, arrivals);
  }
}

/** Z3 does not copy a function, or a helper that it has made for one, where a `define-fun` has left that name. */
function redefine<Name extends string>(core: Core<Name>, functions: readonly RecursiveFunction[]): void {
  const parser = newParser(core);
  const decls = functions.map(({ decl }) => decl);
  const staying = forgetFunctions(core.ptr, parser.ptr, decls);
  parser.release();
  const forgotten = functions.filter(({ decl }) => !staying.has(decl));
  for (const { decl } of forgotten)
    Z3.mk_rec_func_decl(core.ptr, Z3.get_decl_name(core.ptr, decl), ...sortsOf<Name>(core.funcDecl(decl)));
  for (const { decl, body } of forgotten) if (body) giveBody(core.funcDecl(decl), body);
}

function refuseClash(name: string | number | undefined): void {
  if (name !== undefined)
    throw new UnsupportedError(`Cannot translate: both contexts define '${name}', and not in the same way`);
}

/** Copies terms, sorts and functions. A fresh constant gets another name if the target has made the same. */
export function translateAsts<Name extends string, Target extends string>(
  source: Core<Name>,
  handles: readonly Z3_ast[],
  target: Context<Target>,
): [Core<Target>, readonly Z3_ast[]] {
  const core = coreOf(target);
  if (core.ptr === source.ptr) return [core, handles];
  const translation = new Translation(source, core, () => handles);
  const isSafe = translation.mistaken() === undefined;
  return [core, isSafe ? translation.copy(handles, transfer) : textualCopy(source, handles, core)];
}

export function translateAst<Name extends string, Target extends string, Copy>(
  ast: Ast<Name>,
  target: Context<Target>,
  wrap: (core: Core<Target>, handle: Z3_ast) => Copy,
): Copy {
  const [core, [copy]] = translateAsts(ast.core, [ast.ast], target);
  return wrap(core, copy as Z3_ast);
}

/** Copies a model or a goal. `contents` lists what it is made of, or gives undefined if that cannot be seen. */
export function translateObject<Name extends string, Target extends string, H extends Handle>(
  source: Core<Name>,
  object: H,
  target: Context<Target>,
  translate: Translate<H>,
  contents: () => readonly Z3_ast[] | undefined,
): [Core<Target>, H] {
  const core = coreOf(target);
  if (core.ptr === source.ptr) return [core, translate(core.ptr, object, core.ptr)];
  const translation = new Translation(source, core, contents);
  refuseClash(translation.mistaken());
  return [core, translation.copy(object, translate)];
}
