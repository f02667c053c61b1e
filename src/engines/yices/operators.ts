import type { Functions } from '../../low-level/generated/yices-functions';
import type { term_t, yices_instance } from '../../low-level/generated/yices-types';
import { internalTables } from '../../low-level/libraries';
import type { Node } from '../translation/nodes';
import { descriptor } from './descriptor';

export const { direct: yices, steps, load } = internalTables<Functions>(descriptor);

type Operator = (instance: yices_instance, args: term_t[], node: Node) => term_t | undefined;

type Taking<Args extends unknown[]> = {
  [Name in keyof Functions]: Functions[Name] extends (instance: yices_instance, ...args: Args) => term_t ? Name : never;
}[keyof Functions];

const first = (args: term_t[]): term_t => args[0] as term_t;

const fixed =
  (name: Taking<[term_t, term_t, term_t]>): Operator =>
  (instance, args) =>
    (yices[name] as (instance: yices_instance, ...args: term_t[]) => term_t)(instance, ...args);

const list =
  (name: Taking<[term_t[]]>): Operator =>
  (instance, args) =>
    yices[name](instance, args);

const indexed =
  (name: Taking<[term_t, number]>): Operator =>
  (instance, args, node) =>
    yices[name](instance, first(args), node.param(0));

const rotation =
  (name: 'rotate_left' | 'rotate_right'): Operator =>
  (instance, args, node) =>
    yices[name](instance, first(args), node.param(0) % node.width);

export const operators: ReadonlyMap<string, Operator> = new Map(
  Object.entries<Operator>({
    true: fixed('true'),
    false: fixed('false'),
    not: fixed('not'),
    and: list('and'),
    or: list('or'),
    xor: list('xor'),
    '=': fixed('eq'),
    distinct: list('distinct'),
    ite: fixed('ite'),
    numeral: (instance, _, { type, text, width }) =>
      type.kind === 'bitvec'
        ? yices.parse_bvbin(instance, BigInt(text).toString(2).padStart(width, '0'))
        : yices.parse_rational(instance, text),
    '+': list('sum'),
    '-': fixed('sub'),
    neg: fixed('neg'),
    '*': list('product'),
    '/': fixed('division'),
    div: fixed('idiv'),
    mod: fixed('imod'),
    '<': fixed('arith_lt_atom'),
    '<=': fixed('arith_leq_atom'),
    to_real: (_, args) => first(args),
    to_int: fixed('floor'),
    bvadd: list('bvsum'),
    bvsub: fixed('bvsub'),
    bvneg: fixed('bvneg'),
    bvmul: list('bvproduct'),
    bvudiv: fixed('bvdiv'),
    bvurem: fixed('bvrem'),
    bvsdiv: fixed('bvsdiv'),
    bvsrem: fixed('bvsrem'),
    bvsmod: fixed('bvsmod'),
    bvnot: fixed('bvnot'),
    bvand: list('bvand'),
    bvor: list('bvor'),
    bvxor: list('bvxor'),
    bvshl: fixed('bvshl'),
    bvlshr: fixed('bvlshr'),
    bvashr: fixed('bvashr'),
    bvcomp: fixed('redcomp'),
    bvult: fixed('bvlt_atom'),
    bvule: fixed('bvle_atom'),
    bvslt: fixed('bvslt_atom'),
    bvsle: fixed('bvsle_atom'),
    concat: list('bvconcat'),
    extract: (instance, args, node) => yices.bvextract(instance, first(args), node.param(1), node.param(0)),
    sign_extend: indexed('sign_extend'),
    zero_extend: indexed('zero_extend'),
    rotate_left: rotation('rotate_left'),
    rotate_right: rotation('rotate_right'),
    // Yices's arrays are functions.
    select: (instance, args) => yices.application(instance, first(args), args.slice(1)),
    store: (instance, args) => yices.update(instance, first(args), args.slice(1, -1), args.at(-1) as term_t),
    access: (instance, args, node) => yices.select(instance, node.param(1) + 1, first(args)),
    update: (instance, args, node) => yices.tuple_update(instance, first(args), node.param(1) + 1, args[1] as term_t),
  }),
);
