/**
 * Copies from one `Context` to another.
 *
 * With whatever it copies, Z3 brings along every definition whose name the target lacks, and takes
 * the target's for the others. Where that could change a meaning, the copy passes through a third
 * context, which first forgets the definitions that the copy does not use.
 */
import type { Handle } from '../low-level/addon';
import { UnsupportedError } from '../low-level/errors';
import {
  type Z3_ast,
  Z3_ast_kind,
  type Z3_context,
  type Z3_func_decl,
  type Z3_sort,
} from '../low-level/generated/z3-types';
import { discard, hold } from '../low-level/lifetime';
import { fieldsOf, mapFields } from '../low-level/sort-shapes';
import { Z3 } from '../low-level/z3';
import { type Ast, coreOf } from './ast';
import type { Context } from './context';
import type { Core } from './core';
import { LIST, restoreList } from './datatype-layouts';
import type { RecursiveFunction } from './definitions';
import type { Origin } from './fresh-names';
import type { FuncDecl } from './func-decl';
import { canForgetDatatype, forgetDatatype, forgetFunctions, newParser } from './parsers';
import { declsIn, giveBody, isRecursive, modelOfDefinitions, sortsOf } from './recursive';
import { Replacement } from './replacement';
import { Signature } from './signature';
import { transfer } from './transfer';

type Translate<Cargo> = (from: Z3_context, cargo: Cargo, to: Z3_context) => Cargo;

/** The definitions that go along with a copy. */
interface Luggage {
  readonly datatypes: readonly string[];
  readonly functions: readonly string[];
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
  private signature: Signature<Name> | undefined;

  /** `contents` lists what the copy is made of. It gives undefined if that cannot be seen. */
  constructor(
    private readonly source: Core<Name>,
    private readonly target: Core<Target>,
    private readonly contents: () => readonly Z3_ast[] | undefined,
  ) {}

  copy<Cargo>(cargo: Cargo, translate: Translate<Cargo>): Cargo {
    const { source, target } = this;
    if (target.definitions.changes() > 0) raiseRecursiveFlag(source);
    const { datatypes, functions, recursive } = source.definitions;
    const all = { datatypes: [...datatypes.contents.keys()], functions: [...functions.contents.keys()] };
    const isSettled = this.clashIn(all) === undefined && [...recursive.values()].every(({ body }) => body);
    const contents = isSettled ? undefined : this.contents();
    if (contents) return this.copyThroughFilter(cargo, translate, contents, all);
    this.deliver(all, (handles) => transfer(source.ptr, handles, target.ptr));
    return translate(source.ptr, cargo, target.ptr);
  }

  /** For each fresh constant or function whose name means something else in the target: its name there. */
  freshClashes(): Map<FuncDecl<Name>, string> {
    const { source, target } = this;
    if (source.freshNames === target.freshNames) return new Map();
    this.signature ??= new Signature(source, this.contents() ?? []);
    const { functions, recursive } = this.signature;
    const originOf = (decl: FuncDecl<Name>): Origin | undefined => source.freshNames.originOf(`${decl.name()}`);
    const fresh = functions.filter(originOf);
    const names = target.freshNames.adopt(
      fresh.map(originOf) as Origin[],
      functions.map((decl) => decl.name()).join(' '),
    );
    const clashes = new Map(fresh.flatMap((decl, i) => (names[i] === decl.name() ? [] : [[decl, names[i] as string]])));
    const inBodies = new Set(new Signature(source, [...recursive.values()]).functions.map(({ ptr }) => ptr));
    refuseFreshClash([...clashes.keys()].find(({ ptr }) => inBodies.has(ptr)));
    return clashes;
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
      const used = new Signature(source, contents);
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
      const sortNames = new Set(needed.datatypes.map((sort) => sort.name()));
      const reached = new Set([...needed.recursive.keys(), ...needed.functions].map(({ ptr }) => ptr));
      for (const name of all.datatypes) if (!sortNames.has(name)) forgetDatatype(filter, name);
      const luggage = {
        datatypes: all.datatypes.filter((name) => sortNames.has(name)),
        functions: all.functions.filter((name) => reached.has(this.functionNamed(name).decl)),
      };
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
  private handlesOf({ datatypes, functions }: Luggage): Z3_ast[] {
    const { list } = this.source.definitions;
    const fields = list && datatypes.includes(LIST) ? fieldsOf(list.alternatives) : [];
    const parts = functions.map((name) => this.functionNamed(name)).flatMap(({ decl, body }) => [decl, body]);
    return [this.source.boolSort.ptr, ...fields, ...parts].filter((handle) => !!handle) as Z3_ast[];
  }

  /** Gives the target the definitions that it lacks. `move` copies handles of the source there. */
  private deliver(luggage: Luggage, move: (handles: readonly Z3_ast[]) => readonly Z3_ast[]): void {
    const clash = this.clashIn(luggage);
    if (clash !== undefined)
      throw new UnsupportedError(`Cannot translate: both contexts define '${clash}', and not in the same way`);
    const { target } = this;
    const [ours, theirs] = [this.source.definitions, target.definitions];
    const datatypes = luggage.datatypes.filter((name) => !theirs.datatypes.contents.has(name));
    const functions = luggage.functions.filter((name) => !theirs.functions.contents.has(name));
    if (datatypes.length + functions.length === 0) return;
    const list = datatypes.includes(LIST) ? ours.list : undefined;
    // A parser may have left its own there.
    if (list) forgetDatatype(target.ptr, LIST);
    const handles = this.handlesOf({ datatypes, functions });
    const copies = new Map(move(handles).map((copy, i) => [handles[i], hold(copy)]));
    const copyOf = <H extends Z3_ast>(handle: H): H => copies.get(handle) as H;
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

function refuseFreshClash<Name extends string>(decl: FuncDecl<Name> | undefined): void {
  if (decl) throw new UnsupportedError(`Cannot translate: both contexts have made a fresh '${decl.name()}'`);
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
  const clashes = [...translation.freshClashes()];
  const copies = translation.copy<readonly Z3_ast[]>([...handles, ...clashes.map(([{ ptr }]) => ptr)], transfer);
  if (clashes.length === 0) return [core, copies];
  const replacement = new Replacement(core);
  for (const [i, [, name]] of clashes.entries()) {
    const copy = copies[handles.length + i] as Z3_func_decl;
    replacement.setFunction(
      copy,
      Z3.mk_func_decl(core.ptr, core.symbol(name), ...sortsOf<Target>(core.funcDecl(copy))),
    );
  }
  const asked = copies.slice(0, handles.length);
  const kinds = asked.map((copy) => Z3.get_ast_kind(core.ptr, copy));
  const isTerm = (i: number): boolean =>
    kinds[i] !== Z3_ast_kind.Z3_SORT_AST && kinds[i] !== Z3_ast_kind.Z3_FUNC_DECL_AST;
  const terms = replacement.terms(asked.filter((_, i) => isTerm(i))).toReversed();
  const renamed = (copy: Z3_ast, i: number): Z3_ast => {
    if (isTerm(i)) return terms.pop() as Z3_ast;
    return kinds[i] === Z3_ast_kind.Z3_SORT_AST ? copy : replacement.decl(copy as Z3_func_decl);
  };
  return [core, asked.map(renamed)];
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
  refuseFreshClash([...translation.freshClashes().keys()][0]);
  return [core, translation.copy(object, translate)];
}

/** Prepares a copy of anything from one `Context` to another, and returns the target's core. */
export function translationTarget<Name extends string, Target extends string>(
  source: Core<Name>,
  target: Context<Target>,
): Core<Target> {
  return translateObject(
    source,
    0 as Handle,
    target,
    (_, nothing) => nothing,
    () => undefined,
  )[0];
}
