import {
  Z3_decl_kind as Op,
  type Z3_app,
  type Z3_ast,
  Z3_ast_kind,
  type Z3_func_decl,
  Z3_parameter_kind,
} from '../../low-level/generated/z3-types';
import { cleanUpSoon, keep } from '../../low-level/lifetime';
import { Z3 } from '../../low-level/z3';
import type { Core } from '../../terms';
import { times } from '../../terms/guards/checks';
import { itemsOf } from '../../terms/walking/transfer';
import { FEATURES, Theory, Z3_ONLY } from '../theories';
import { lambda, mapped } from './array-rules';
import { Builder } from './builder';
import { byMode, partialRule, roundingModes } from './float-rules';
import { preferringIntegers } from './integer-operands';
import { ruleFor } from './lowering';
import type { Node, Type } from './nodes';
import { domainOf, Types } from './types';
import { Values } from './values';

/** Makes the node for an application, given those of its arguments. */
type Maker = (args: Node[]) => Node;

/** What the variables mean under some binders. Z3 numbers them from the inside out, and so does this. */
interface Scope {
  readonly variables: readonly Node[];
  /** The terms that have free variables, each with how many of `variables` it can see. */
  readonly open: Map<Z3_ast, { readonly node: Node; readonly reach: number }>;
}

const scopeOf = (variables: readonly Node[]): Scope => ({ variables, open: new Map() });

/** A term whose parts are being read. */
interface Visit {
  readonly term: Z3_ast;
  readonly args: Z3_ast[];
  readonly make: Maker;
  readonly scope: Scope;
  /** That of `args`. */
  readonly inner: Scope;
}

const typesByCore = new WeakMap<object, Types>();

/** Folded when their arguments are numerals, so that `(* (- 2) x)` counts as linear. */
const foldable = /^([-+*/^]|div|mod|rem|abs|to_real|to_int)$/;

/** Decimal places of the bounds of an irrational number. At any precision they enclose no other root. */
const PRECISION = 2;

/** One solver's terms, read out of Z3 once for all of its backends. No recursion, and each term once. */
export class Graph<in out Name extends string> {
  readonly build: Builder;
  /** Of the terms without free variables. */
  private readonly nodes = new Map<Z3_ast, Node>();
  private readonly makers = new Map<Z3_func_decl, Maker>();
  /** A handle that ended could come back as another term's. */
  private readonly keepers = new Set<object>();

  constructor(readonly core: Core<Name>) {
    const types = typesByCore.get(core) ?? new Types(core.ptr);
    typesByCore.set(core, types);
    this.build = new Builder(types);
  }

  nodeOf(root: Z3_ast): Node {
    return this.nodes.get(root) ?? this.read(root, scopeOf([]));
  }

  private read(root: Z3_ast, outermost: Scope): Node {
    const { nodes } = this;
    const known = (term: Z3_ast, { open }: Scope): Node | undefined => nodes.get(term) ?? open.get(term)?.node;
    cleanUpSoon();
    let scope = outermost;
    for (const pending: (Z3_ast | Visit)[] = [root]; pending.length > 0; ) {
      const next = pending.pop() as Z3_ast | Visit;
      if (typeof next !== 'number') {
        this.finish(next, next.make(next.args.map((argument) => known(argument, next.inner) as Node)));
        scope = next.scope;
      } else if (!known(next, scope)) {
        const visit = this.visit(next, scope);
        if (!visit) continue;
        pending.push(visit);
        for (let i = visit.args.length; i-- > 0; ) pending.push(visit.args[i] as Z3_ast);
        scope = visit.inner;
      }
    }
    return known(root, outermost) as Node;
  }

  private finish({ term, args, scope, inner }: Visit, node: Node): void {
    let reach = 0;
    if (inner.open.size > 0) for (const argument of args) reach = Math.max(reach, inner.open.get(argument)?.reach ?? 0);
    reach -= inner.variables.length - scope.variables.length;
    if (reach > 0) {
      scope.open.set(term, { node, reach });
    } else {
      this.keepers.add(keep(term));
      this.nodes.set(term, node);
    }
  }

  private typeOf(term: Z3_ast): Type {
    return this.build.types.of(Z3.get_sort(this.core.ptr, term));
  }

  /** Undefined for a variable, which is read at once. */
  private visit(term: Z3_ast, scope: Scope): Visit | undefined {
    const { ptr } = this.core;
    if (Z3.is_app(ptr, term)) {
      const app = term as unknown as Z3_app;
      const args: Z3_ast[] = [];
      for (let i = 0, count = Z3.get_app_num_args(ptr, app); i < count; i++) args.push(Z3.get_app_arg(ptr, app, i));
      return { term, args, make: this.makerOf(Z3.get_app_decl(ptr, app)), scope, inner: scope };
    }
    if (Z3.get_ast_kind(ptr, term) !== Z3_ast_kind.Z3_VAR_AST) return this.visitBinder(term, scope);
    const index = Z3.get_index_value(ptr, term);
    const node = scope.variables[index] ?? this.build.node('a free variable', this.typeOf(term), [], [], Z3_ONLY);
    scope.open.set(term, { node, reach: index + 1 });
    return undefined;
  }

  private visitBinder(term: Z3_ast, scope: Scope): Visit {
    const { core, build } = this;
    const { ptr } = core;
    const variables = times(Z3.get_quantifier_num_bound(ptr, term), (i) =>
      build.variable(build.types.of(Z3.get_quantifier_bound_sort(ptr, term, i))),
    );
    const within = (values: readonly Node[]): Scope => scopeOf([...values.toReversed(), ...scope.variables]);
    const body = Z3.get_quantifier_body(ptr, term);
    if (Z3.is_lambda(ptr, term)) {
      this.keepers.add(keep(body));
      const make: Maker = ([generic]) =>
        lambda(build, this.typeOf(term), variables, generic as Node, (indices) => this.read(body, within(indices)));
      return { term, args: [body], make, scope, inner: within(variables) };
    }
    const patterns = times(Z3.get_quantifier_num_patterns(ptr, term), (i) => {
      const pattern = Z3.get_quantifier_pattern_ast(ptr, term, i);
      return times(Z3.get_pattern_num_terms(ptr, pattern), (k) => Z3.get_pattern(ptr, pattern, k));
    });
    const op = Z3.is_quantifier_forall(ptr, term) ? 'forall' : 'exists';
    const make: Maker = ([formula, ...triggers]) => {
      const node = build.quantifier(op, variables, formula as Node);
      node.patterns = patterns
        .map(({ length }) => build.node('pattern', node.type, triggers.splice(0, length)))
        .filter(({ theories, oldestVariable }) => {
          const isInScope = oldestVariable >= Math.min(node.oldestVariable, (variables[0] as Node).oldestVariable);
          return isInScope && !(theories & (Z3_ONLY | FEATURES));
        });
      return node;
    };
    return { term, args: [body, ...patterns.flat()], make, scope, inner: within(variables) };
  }

  private makerOf(decl: Z3_func_decl): Maker {
    let make = this.makers.get(decl);
    if (!make) {
      make = this.makerFor(decl);
      this.keepers.add(keep(decl));
      this.makers.set(decl, make);
    }
    return make;
  }

  private makerFor(decl: Z3_func_decl): Maker {
    const { core, build } = this;
    const { ptr } = core;
    const type = build.types.of(Z3.get_range(ptr, decl));
    const kind = Z3.get_decl_kind(ptr, decl);
    if (kind === Op.Z3_OP_UNINTERPRETED) {
      if (type.kind === 'uninterpreted' && this.isElement(decl)) {
        const element = Z3.mk_app(ptr, decl, []);
        this.keepers.add(keep(element));
        const node = build.element(type, element);
        return () => node;
      }
      const unknown = build.unknown(decl, this.domainOf(decl), type);
      return (args) => build.apply(unknown, args);
    }
    if (kind === Op.Z3_OP_ANUM || kind === Op.Z3_OP_BNUM || kind === Op.Z3_OP_AGNUM)
      return () => this.number(type, Z3.mk_app(ptr, decl, []));
    if (kind === Op.Z3_OP_ARRAY_MAP || kind === Op.Z3_OP_AS_ARRAY) {
      const make = this.makerOf(Z3.get_decl_func_decl_parameter(ptr, decl, 0));
      if (kind === Op.Z3_OP_ARRAY_MAP) return (args) => mapped(build, type, args, make);
      return () => {
        const variables = domainOf(type).map((index) => build.variable(index));
        return lambda(build, type, variables, make(variables), (indices) => make([...indices]));
      };
    }
    const name = `${core.nameOf(Z3.get_decl_name(ptr, decl))}`;
    const foreign: Maker = (args) => Object.assign(build.node('foreign', type, args, [], Z3_ONLY), { text: name });
    // Users name these, so their names say nothing.
    if (kind === Op.Z3_OP_RECURSIVE || (kind === Op.Z3_OP_INTERNAL && !this.isBuiltIn(decl, name))) return foreign;
    return this.datatypeMaker(decl, kind, type) ?? this.operatorMaker(decl, name, type) ?? foreign;
  }

  /** Z3's API shows an element of a model as a constant, which has its number and its sort as parameters. */
  private isElement(decl: Z3_func_decl): boolean {
    const { ptr } = this.core;
    return Z3.get_arity(ptr, decl) === 0 && Z3.get_decl_num_parameters(ptr, decl) === 2;
  }

  private domainOf(decl: Z3_func_decl): Type[] {
    const { ptr } = this.core;
    return times(Z3.get_arity(ptr, decl), (i) => this.build.types.of(Z3.get_domain(ptr, decl, i)));
  }

  /** Z3's API gives one kind to some of its own operators and to the functions of propagators. */
  private isBuiltIn(decl: Z3_func_decl, name: string): boolean {
    if (Z3.get_decl_num_parameters(this.core.ptr, decl) > 0) return true;
    try {
      return /^[\w./]+$/.test(name) && Values.of(this.core).operator(name, this.domainOf(decl)) === decl;
    } catch {
      return false;
    }
  }

  /** An irrational one is the root of its polynomial between two bounds. */
  private number(type: Type, value: Z3_ast): Node {
    const { core, build } = this;
    const { ptr } = core;
    const numeral = (term: Z3_ast): Node => build.numeral(type, Z3.get_numeral_string(ptr, term));
    if (!Z3.is_algebraic_number(ptr, value)) return numeral(value);
    return build.root(type, Theory.nonlinear, (root) => {
      const polynomial = itemsOf(ptr, Z3.algebraic_get_poly(ptr, value))
        .map(numeral)
        .reduceRight((sum, factor) => build.same('+', build.same('*', sum, root), factor));
      return build.all([
        build.test('=', polynomial, build.numeral(type, 0)),
        build.test('<', numeral(Z3.get_algebraic_number_lower(ptr, value, PRECISION)), root),
        build.test('<', root, numeral(Z3.get_algebraic_number_upper(ptr, value, PRECISION))),
      ]);
    });
  }

  private datatypeMaker(decl: Z3_func_decl, kind: Op, type: Type): Maker | undefined {
    const { core, build } = this;
    const { ptr } = core;
    const node =
      (op: string, params: number[]): Maker =>
      (args) =>
        build.node(op, type, args, params, params.includes(-1) ? Z3_ONLY : 0);
    if (kind === Op.Z3_OP_DT_CONSTRUCTOR)
      return node('construct', [type.constructors.findIndex((each) => each.decl === decl)]);
    if (![Op.Z3_OP_DT_IS, Op.Z3_OP_DT_RECOGNISER, Op.Z3_OP_DT_ACCESSOR, Op.Z3_OP_DT_UPDATE_FIELD].includes(kind))
      return undefined;
    const { sort, constructors } = build.types.of(Z3.get_domain(ptr, decl, 0));
    if (kind === Op.Z3_OP_DT_IS || kind === Op.Z3_OP_DT_RECOGNISER) {
      const tested = Z3.get_decl_func_decl_parameter(ptr, decl, 0);
      return node('test', [constructors.findIndex((each) => each.decl === tested)]);
    }
    const accessor = kind === Op.Z3_OP_DT_ACCESSOR ? decl : Z3.get_decl_func_decl_parameter(ptr, decl, 0);
    const place = constructors
      .flatMap(({ fields }, i) => fields.map((_, k): [number, number] => [i, k]))
      .find(([i, k]) => Z3.get_datatype_sort_constructor_accessor(ptr, sort, i, k) === accessor) ?? [-1, -1];
    if (kind === Op.Z3_OP_DT_UPDATE_FIELD) return node('update', place);
    if (constructors.length === 1) return node('access', place);
    return (args) => {
      const when = build.not(build.node('test', build.types.bool, args, [place[0] as number]));
      return build.recorded(node('access', place)(args), { subject: decl, args, when });
    };
  }

  private operatorMaker(decl: Z3_func_decl, name: string, type: Type): Maker | undefined {
    const { core, build } = this;
    const { ptr } = core;
    if (type.kind === 'float' && Z3.get_arity(ptr, decl) === 0)
      return () => this.floatValue(type, Z3.mk_app(ptr, decl, []));
    if (type.kind === 'string' && name === 'String')
      return () => {
        const term = Z3.mk_app(ptr, decl, []);
        return build.node('string', type, [], Z3.get_string_contents(ptr, term, Z3.get_string_length(ptr, term)));
      };
    const params = times(Z3.get_decl_num_parameters(ptr, decl), (i) => {
      const kind = Z3.get_decl_parameter_kind(ptr, decl, i);
      if (kind === Z3_parameter_kind.Z3_PARAMETER_INT) return Z3.get_decl_int_parameter(ptr, decl, i);
      return kind === Z3_parameter_kind.Z3_PARAMETER_RATIONAL
        ? Number(Z3.get_decl_rational_parameter(ptr, decl, i))
        : 0;
    });
    if (!params.every(Number.isSafeInteger)) return undefined;
    const rule =
      partialRule(build, name, this.domainOf(decl), type, (term, args) => this.read(term, scopeOf(args))) ??
      preferringIntegers(name, ruleFor(name));
    const make: Maker = (args) => rule(build, { type, args, params });
    if (name === 'to_fp') return (args) => this.foldedFloat(decl, type, args) ?? make(args);
    if (!foldable.test(name)) return make;
    return (args) => {
      const isConstant = args.every(
        ({ op, text }, i) => op === 'numeral' && (i === 0 || text !== '0' || '+-*^'.includes(name)),
      );
      const value =
        isConstant &&
        core.evaluate(
          Z3.mk_app(
            ptr,
            decl,
            args.map((each) => this.numeralOf(each)),
          ),
        );
      const isFolded =
        value && Z3.get_decl_kind(ptr, Z3.get_app_decl(ptr, value as unknown as Z3_app)) === Op.Z3_OP_ANUM;
      return isFolded ? this.number(type, value) : make(args);
    };
  }

  private numeralOf({ text, type }: Node): Z3_ast {
    return Z3.mk_numeral(this.core.ptr, text, type.sort);
  }

  /** A conversion of numerals has a value for each rounding mode, and so needs no arithmetic. */
  private foldedFloat(decl: Z3_func_decl, type: Type, [mode, ...rest]: Node[]): Node | undefined {
    const { core, build } = this;
    if (mode?.type.kind !== 'rounding' || rest.some(({ op }) => op !== 'numeral')) return undefined;
    const numerals = rest.map((each) => this.numeralOf(each));
    return byMode(build, mode, (op) => {
      const term = Z3.mk_app(core.ptr, decl, [roundingModes[op](core.ptr), ...numerals]);
      return this.floatValue(type, core.evaluate(term));
    });
  }

  private floatValue(type: Type, value: Z3_ast): Node {
    const { core, build } = this;
    const width = type.sizes.reduce((sum, size) => sum + size);
    const isNotNumber = Z3.get_bool_value(core.ptr, core.evaluate(Z3.mk_fpa_is_nan(core.ptr, value))) > 0;
    const bits = isNotNumber
      ? (1n << BigInt(width - 1)) - 1n
      : Z3.get_numeral_string(core.ptr, core.evaluate(Z3.mk_fpa_to_ieee_bv(core.ptr, value)));
    return build.float(type, bits);
  }
}
