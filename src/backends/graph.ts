import {
  Z3_decl_kind as Op,
  type Z3_app,
  type Z3_ast,
  Z3_ast_kind,
  type Z3_func_decl,
  Z3_parameter_kind,
} from '../low-level/generated/z3-types';
import { cleanUpSoon, keep } from '../low-level/lifetime';
import { Z3 } from '../low-level/z3';
import { times } from '../terms/checks';
import type { Core } from '../terms/core';
import { Builder } from './builder';
import { ruleFor } from './lowering';
import type { Node, Type } from './nodes';
import { Theory, Z3_ONLY } from './theories';
import { Types } from './types';

/** Makes the node for a term, given those of its arguments. */
type Maker = (args: Node[], term: Z3_ast) => Node;

interface Visit {
  readonly term: Z3_ast;
  readonly args: Z3_ast[];
  readonly make: Maker;
}

const typesByCore = new WeakMap<object, Types>();

/** Folded when their arguments are numerals, so that `(* (- 2) x)` counts as linear. */
const foldable = /^([-+*/^]|div|mod|rem|abs|to_real|to_int)$/;

const partial = /^fp\.(min|max|to_ubv|to_sbv|to_real)$/;

/** One solver's terms, read out of Z3 once for all of its backends. No recursion, and each term once. */
export class Graph<in out Name extends string> {
  readonly build: Builder;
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
    const { nodes } = this;
    cleanUpSoon();
    for (const pending: (Z3_ast | Visit)[] = [root]; pending.length > 0; ) {
      const next = pending.pop() as Z3_ast | Visit;
      if (typeof next !== 'number') {
        const args = next.args.map((argument) => nodes.get(argument) as Node);
        this.remember(next.term, next.make(args, next.term));
      } else if (!nodes.has(next)) {
        const visit = this.visit(next);
        pending.push(visit);
        for (let i = visit.args.length; i-- > 0; ) pending.push(visit.args[i] as Z3_ast);
      }
    }
    return nodes.get(root) as Node;
  }

  private remember(term: Z3_ast, node: Node): void {
    this.keepers.add(keep(term));
    this.nodes.set(term, node);
  }

  private typeOf(term: Z3_ast): Type {
    return this.build.types.of(Z3.get_sort(this.core.ptr, term));
  }

  private visit(term: Z3_ast): Visit {
    const { ptr } = this.core;
    if (!Z3.is_app(ptr, term)) return this.visitBinder(term);
    const app = term as unknown as Z3_app;
    const decl = Z3.get_app_decl(ptr, app);
    let make = this.makers.get(decl);
    if (!make) {
      make = this.makerFor(decl);
      this.keepers.add(keep(decl));
      this.makers.set(decl, make);
    }
    const args: Z3_ast[] = [];
    for (let i = 0, count = Z3.get_app_num_args(ptr, app); i < count; i++) args.push(Z3.get_app_arg(ptr, app, i));
    return { term, args, make };
  }

  /** Z3 numbers a body's variables from the inside out, so each quantifier gets constants of its own instead. */
  private visitBinder(term: Z3_ast): Visit {
    const { core, build } = this;
    const { ptr } = core;
    const isFree = Z3.get_ast_kind(ptr, term) === Z3_ast_kind.Z3_VAR_AST;
    if (isFree || Z3.is_lambda(ptr, term)) {
      return {
        term,
        args: [],
        make: () => build.node(isFree ? 'a free variable' : 'lambda', this.typeOf(term), [], [], Z3_ONLY),
      };
    }
    const variables = times(Z3.get_quantifier_num_bound(ptr, term), (i) => {
      const variable = Z3.mk_fresh_const(ptr, 'bound', Z3.get_quantifier_bound_sort(ptr, term, i));
      this.remember(variable, build.node('bound', this.typeOf(variable), [], [build.size]));
      return variable;
    });
    const body = Z3.substitute_vars(ptr, Z3.get_quantifier_body(ptr, term), variables.toReversed());
    const op = Z3.is_quantifier_forall(ptr, term) ? 'forall' : 'exists';
    return {
      term,
      args: [...variables, body],
      make: (args) => build.node(op, build.types.bool, args, [], Theory.quantifiers),
    };
  }

  private makerFor(decl: Z3_func_decl): Maker {
    const { core, build } = this;
    const { ptr } = core;
    const type = build.types.of(Z3.get_range(ptr, decl));
    const kind = Z3.get_decl_kind(ptr, decl);
    if (kind === Op.Z3_OP_UNINTERPRETED) {
      const domain = times(Z3.get_arity(ptr, decl), (i) => build.types.of(Z3.get_domain(ptr, decl, i)));
      const unknown = build.unknown(decl, domain, type);
      return (args) => build.apply(unknown, args);
    }
    if (kind === Op.Z3_OP_ANUM || kind === Op.Z3_OP_BNUM)
      return (_, term) => build.numeral(type, Z3.get_numeral_string(ptr, term));
    const name = `${core.nameOf(Z3.get_decl_name(ptr, decl))}`;
    const foreign: Maker = (args) => build.node(name, type, args, [], Z3_ONLY);
    if (kind === Op.Z3_OP_RECURSIVE || kind === Op.Z3_OP_AGNUM) return foreign;
    return this.datatypeMaker(decl, kind, type) ?? this.operatorMaker(decl, name, type) ?? foreign;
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
    return (args, term) =>
      Object.assign(node('access', place)(args, term), constructors.length > 1 && { partial: decl });
  }

  private operatorMaker(decl: Z3_func_decl, name: string, type: Type): Maker | undefined {
    const { core, build } = this;
    const { ptr } = core;
    if (type.kind === 'float' && Z3.get_arity(ptr, decl) === 0) return (_, term) => this.floatValue(type, term);
    if (type.kind === 'string' && name === 'String')
      return (_, term) =>
        build.node('string', type, [], Z3.get_string_contents(ptr, term, Z3.get_string_length(ptr, term)));
    const params = times(Z3.get_decl_num_parameters(ptr, decl), (i) => {
      const kind = Z3.get_decl_parameter_kind(ptr, decl, i);
      if (kind === Z3_parameter_kind.Z3_PARAMETER_INT) return Z3.get_decl_int_parameter(ptr, decl, i);
      return kind === Z3_parameter_kind.Z3_PARAMETER_RATIONAL
        ? Number(Z3.get_decl_rational_parameter(ptr, decl, i))
        : 0;
    });
    if (!params.every(Number.isSafeInteger)) return undefined;
    const rule = ruleFor(name);
    const make: Maker = (args) => rule(build, { type, args, params });
    if (partial.test(name)) return (args, term) => Object.assign(make(args, term), { partial: decl });
    if (name === 'to_fp') {
      const isFixed = ({ op }: Node): boolean => op === 'numeral' || op.startsWith('round');
      return (args, term) => (args.every(isFixed) ? this.floatValue(type, core.evaluate(term)) : make(args, term));
    }
    if (!foldable.test(name)) return make;
    return (args, term) => {
      const isConstant = args.every(
        ({ op, text }, i) => op === 'numeral' && (i === 0 || text !== '0' || '+-*'.includes(name)),
      );
      const value = isConstant ? core.evaluate(term) : term;
      const isFolded =
        isConstant && Z3.get_decl_kind(ptr, Z3.get_app_decl(ptr, value as unknown as Z3_app)) === Op.Z3_OP_ANUM;
      return isFolded ? build.numeral(type, Z3.get_numeral_string(ptr, value)) : make(args, term);
    };
  }

  private floatValue(type: Type, value: Z3_ast): Node {
    const { core, build } = this;
    const width = type.sizes.reduce((sum, size) => sum + size);
    const isNotNumber = Z3.get_bool_value(core.ptr, core.evaluate(Z3.mk_fpa_is_nan(core.ptr, value))) > 0;
    const bits = isNotNumber
      ? (1n << BigInt(width - 1)) - 1n
      : Z3.get_numeral_string(core.ptr, core.evaluate(Z3.mk_fpa_to_ieee_bv(core.ptr, value)));
    return build.node('fp.from_bits', type, [build.numeral(build.types.bitvec(width), bits)]);
  }
}
