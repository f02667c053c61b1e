/** Prints a term in the syntax of the tags. */
import {
  Z3_decl_kind as Kind,
  type Z3_app,
  type Z3_ast,
  Z3_ast_kind,
  type Z3_func_decl,
} from '../../../low-level/generated/z3-types';
import { Z3 } from '../../../low-level/z3';
import { FuncDecl } from '../../functions/func-decl';
import { outOfRange, requireOptionsObject, times, wrongType } from '../../guards/checks';
import type { Core, DeclParameter, Expr } from '../../index';
import type { Quantifier } from '../../logic/quantifier';
import { visitUpwards } from '../../walking/subterms';
import type { InfixOptions } from '../infix-api';
import { type Operand, operatorName, spellBuiltIn, spellDeclared } from './applications';
import { block, type Doc, gap, group, layOut, widthOf } from './layout';
import { literalMakers, type Spelling, spelled, spellLiteral } from './literals';
import { Names, visible } from './names';
import { atom, call, list, type Phrase } from './phrases';

/** A subterm that occurs twice is named if it is wider than this. So the text grows with the graph, not the tree. */
const MAX_REPEATED = 60;

/** No real binder is this far from its variable, and a set of such indices would be huge. */
const MAX_INDEX = 2 ** 16;

const declaredKinds = new Set([
  ...[Kind.Z3_OP_UNINTERPRETED, Kind.Z3_OP_RECURSIVE],
  ...[Kind.Z3_OP_DT_CONSTRUCTOR, Kind.Z3_OP_DT_ACCESSOR, Kind.Z3_OP_DT_RECOGNISER],
]);

/** What one pass over the graph finds out about a subterm. */
interface Node {
  readonly handle: Z3_ast;
  readonly decl: Z3_func_decl | undefined;
  readonly children: readonly Node[];
  /** A bit for each variable that is free in it, by de Bruijn index. */
  readonly free: bigint;
  readonly isConversion: boolean;
  uses: number;
}

/** The whole term, or the body of a binder. */
interface Scope {
  readonly definitions: Doc[];
}

interface Variable {
  readonly name: string;
  readonly scope: Scope;
  /** The subterms whose innermost variable it is. */
  readonly written: Map<Node, Operand>;
}

class Printer {
  private readonly root: Node;
  private readonly names: Names;
  private readonly declared = new Map<Z3_func_decl, string>();
  private readonly outermost: Variable = { name: '', scope: { definitions: [] }, written: new Map() };
  private readonly variables: Variable[] = [];

  constructor(
    private readonly core: Core<string>,
    handle: Z3_ast,
  ) {
    const decls = new Set<Z3_func_decl>();
    [this.root] = visitUpwards<Node>(core.ptr, [handle], (term, subterms) => {
      const node = this.survey(term, subterms);
      if (node.decl !== undefined) decls.add(node.decl);
      return node;
    }) as [Node];
    const all = Array.from(decls, (decl) => core.funcDecl(decl));
    const builtIn = all.filter((decl) => !declaredKinds.has(decl.kind()));
    const called = builtIn.map((decl) => operatorName(`${decl.name()}`));
    const own = all.filter((decl) => declaredKinds.has(decl.kind()));
    // A constant cannot be taken for a call, so only functions have to avoid these.
    const functions = new Set(own.flatMap((decl) => (decl.arity() > 0 ? decl.name() : [])));
    const clashes = [...called, ...literalMakers, 'forall', 'exists', 'lambda', 'bound'].filter((name) =>
      functions.has(name),
    );
    const constants = builtIn.filter((decl) => decl.arity() === 0 && decl.params().length === 0);
    this.names = new Names(new Set([...clashes, ...constants.map((decl) => `${decl.name()}`)]));
    for (const decl of own) this.nameOf(decl);
  }

  print(): Doc {
    const results: Operand[] = [];
    for (const pending = [{ node: this.root, isOpen: false }]; pending.length > 0; ) {
      const { node, isOpen } = pending.pop() as { node: Node; isOpen: boolean };
      const known = isOpen ? undefined : this.homeOf(node).written.get(node);
      if (known) {
        results.push(known);
      } else if (isOpen) {
        results.push(this.close(node, results.splice(results.length - node.children.length)));
      } else {
        if (node.decl === undefined && node.children.length > 0) this.bind(this.core.term(node.handle));
        pending.push({ node, isOpen: true });
        for (const child of node.children.toReversed()) pending.push({ node: child, isOpen: false });
      }
    }
    const [{ alone }] = results as [Operand];
    return block([...this.outermost.scope.definitions, alone.doc]);
  }

  private survey(handle: Z3_ast, subterms: readonly Node[]): Node {
    const { ptr } = this.core;
    const kind = Z3.get_ast_kind(ptr, handle);
    const isBinder = kind === Z3_ast_kind.Z3_QUANTIFIER_AST;
    // Patterns are hints, and say nothing of the meaning.
    const children = isBinder ? subterms.slice(0, 1) : subterms;
    let free = children.reduce((all, child) => all | child.free, 0n);
    for (const child of children) {
      // The tags convert by themselves, so what gets a name is the Int.
      if (++child.uses > 1 && child.isConversion) (child.children[0] as Node).uses++;
    }
    if (isBinder) free >>= BigInt(Z3.get_quantifier_num_bound(ptr, handle));
    const isVariable = kind === Z3_ast_kind.Z3_VAR_AST;
    if (isVariable) free = 1n << BigInt(Math.min(Z3.get_index_value(ptr, handle), MAX_INDEX));
    const decl = isBinder || isVariable ? undefined : Z3.get_app_decl(ptr, handle as unknown as Z3_app);
    const isConversion = decl !== undefined && Z3.get_decl_kind(ptr, decl) === Kind.Z3_OP_TO_REAL;
    return { handle, decl, children, free, isConversion, uses: 0 };
  }

  /** Under the same innermost variable, a subterm has the same text. Its definition goes where that is bound. */
  private homeOf({ free }: Node): Variable {
    if (free === 0n) return this.outermost;
    const index = (free & -free).toString(2).length - 1;
    // A variable that nothing binds is numbered from outside all binders, so its text depends on their number.
    return this.variables.at(-1 - index) ?? this.variables.at(-1) ?? this.outermost;
  }

  private bind(binder: Quantifier<string>): void {
    const scope = { definitions: [] };
    for (let i = 0; i < binder.num_vars(); i++)
      this.variables.push({ name: this.names.take(binder.var_name(i)), scope, written: new Map() });
  }

  private close(node: Node, operands: Operand[]): Operand {
    const term = this.core.term(node.handle);
    let spelling = this.spell(node, term, operands);
    const { scope, written } = this.homeOf(node);
    const isName = node.children.length === 0 && (node.decl === undefined || this.declared.has(node.decl));
    if (node.uses > 1 && !isName && !node.isConversion && widthOf(spelling.alone.doc) > MAX_REPEATED) {
      const name = this.names.fresh();
      scope.definitions.push(group([`const ${name} =`, gap(' ', 2), spelling.alone.doc, ';']), gap(' ', 0));
      spelling = spelled(atom(name));
    }
    const operand = { ...spelling, term };
    written.set(node, operand);
    return operand;
  }

  private spell({ decl: handle }: Node, term: Expr<string>, operands: Operand[]): Spelling {
    if (handle === undefined)
      return spelled(operands[0] ? this.binder(term as never, operands[0]) : this.variable(term));
    const name = this.declared.get(handle);
    if (name !== undefined) return spellDeclared(name, operands);
    const decl = this.core.funcDecl(handle);
    const kind = decl.kind();
    const asCall = (args: Doc[]): Phrase =>
      call(visible(operatorName(`${decl.name()}`)), [...decl.params().map((each) => this.parameter(each)), ...args]);
    return (operands.length === 0 && spellLiteral(term, kind)) || spellBuiltIn(kind, operands, asCall);
  }

  private variable({ ptr }: Expr<string>): Phrase {
    const index = Z3.get_index_value(this.core.ptr, ptr);
    const variable = this.variables.at(-1 - index);
    return variable ? atom(variable.name) : call('bound', [`${index - this.variables.length}`]);
  }

  private binder(binder: Quantifier<string>, body: Operand): Phrase {
    const variables = this.variables.splice(-binder.num_vars());
    times(variables.length, (i) => this.names.giveBack(binder.var_name(i)));
    const heads = variables.map(({ name }, i) => `${name}: ${this.parameter(binder.var_sort(i))}`);
    const { definitions } = (variables[0] as Variable).scope;
    const statements = block([...definitions, 'return ', body.alone.doc, ';']);
    const rest =
      definitions.length === 0
        ? [gap(' ', 2), body.alone.doc, gap('', 0), ')']
        : [' {', gap(' ', 2), statements, gap(' ', 0), '})'];
    const name = binder.is_forall() ? 'forall' : binder.is_exists() ? 'exists' : 'lambda';
    return atom(group([`${name}(`, list('(', heads, ') =>'), ...rest]));
  }

  private parameter(parameter: DeclParameter<string>): string {
    if (!(parameter instanceof FuncDecl)) return visible(`${parameter}`.replace(/\n\s*/g, ' '));
    return declaredKinds.has(parameter.kind()) ? this.nameOf(parameter) : visible(operatorName(`${parameter.name()}`));
  }

  private nameOf(decl: FuncDecl<string>): string {
    const name = this.declared.get(decl.ptr) ?? this.names.take(decl.name());
    this.declared.set(decl.ptr, name);
    return name;
  }
}

/** @internal */
export function print<Name extends string>(term: Expr<Name>, options: InfixOptions): string {
  requireOptionsObject(options);
  const { width = 80, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) throw new TypeError(`Unknown option '${unknown}': expected width`);
  if (typeof width !== 'number') throw wrongType('a number for the width', width);
  if (!(width >= 1)) throw outOfRange('a width of 1 or more', width);
  return layOut(new Printer(term.core as unknown as Core<string>, term.ptr).print(), width);
}
