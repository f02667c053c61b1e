/** CP-SAT's protobufs `CpModelProto`, `SatParameters` and `CpSolverResponse`, by the numbers of their fields. */

import { BinaryReader, BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { type Domain, type Literal, type Sum, TRUE, type Variable } from '../integers/program';
import { type Field, fields, type Parameters } from './parameters';
import type { Plan, Statement } from './plan';

const Model = { variables: 2, constraints: 3, objective: 4, hint: 6, assumptions: 7 } as const;

const Constraint = {
  enforcement: 2,
  or: 3,
  product: 11,
  linear: 12,
  allDifferent: 13,
  element: 14,
  circuit: 15,
  interval: 19,
  noOverlap: 20,
  noOverlap2d: 21,
  atMostOne: 26,
  max: 27,
  exactlyOne: 29,
} as const;

const [LOWEST, HIGHEST] = [-(2n ** 63n), 2n ** 63n - 1n].map((each) => new BinaryWriter().int64(each).finish()) as [
  Uint8Array,
  Uint8Array,
];

/** The first and last value of each run. */
function intervalsOf({ low, high, values }: Domain): number[] {
  return (
    values?.flatMap((value, i) => [
      ...(values[i - 1] === value - 1 ? [] : [value]),
      ...(values[i + 1] === value + 1 ? [] : [value]),
    ]) ?? [low, high]
  );
}

class ModelWriter {
  private readonly out = new BinaryWriter();
  private readonly positions: Int32Array;
  private constraints = 0;

  constructor(private readonly plan: Plan) {
    this.positions = new Int32Array(plan.domains.length);
    for (const [position, variable] of plan.variables.entries()) this.positions[variable] = position;
  }

  write(hint: ReadonlyMap<Variable, number>): Uint8Array {
    const { out } = this;
    const { domains, variables, statements, assumptions, cost } = this.plan;
    for (const variable of variables) {
      this.open(Model.variables).numbers(2, intervalsOf(domains[variable] as Domain));
      out.join();
    }
    for (const statement of statements) this.statement(statement);
    if (cost?.terms.length) this.open(Model.objective).terms(cost, 4).out.join();
    const hinted = variables.filter((variable) => hint.has(variable));
    if (hinted.length > 0) {
      this.open(Model.hint).literals(1, hinted);
      this.numbers(
        2,
        hinted.map((variable) => hint.get(variable) as number),
      ).out.join();
    }
    return this.literals(Model.assumptions, assumptions).out.finish();
  }

  private statement({ kind, literals, sums }: Statement): void {
    if (kind === 'disjoint') {
      this.disjoint(literals, sums);
    } else if (kind === 'circuit') {
      const places = (side: number): number[] => sums.flatMap(({ constant }, i) => (i % 2 === side ? [constant] : []));
      this.begin(Constraint.circuit).numbers(3, places(0)).numbers(4, places(1)).literals(5, literals).end();
    } else if (kind === '<=' || kind === '=' || kind === '!=') {
      const sum = sums[0] as Sum;
      const at = -sum.constant;
      const domain = kind === '<=' ? [LOWEST, at] : kind === '=' ? [at, at] : [LOWEST, at - 1, at + 1, HIGHEST];
      this.begin(Constraint.linear, literals).terms(sum, 2).numbers(3, domain).end();
    } else if (kind === 'or' || kind === 'atMostOne' || kind === 'exactlyOne') {
      this.begin(Constraint[kind]).literals(1, literals).end();
    } else {
      // The last field is repeated.
      const [first, last] = kind === 'element' ? [4, 6] : [1, kind === 'allDifferent' ? 1 : 2];
      this.begin(Constraint[kind]).expressions(first, last, sums).end();
    }
  }

  /** Each interval is a constraint, to which the one about them all refers. */
  private disjoint(conditions: readonly Literal[], sums: readonly Sum[]): void {
    const dimensions = sums.length / 3 / conditions.length;
    const axes = Array.from({ length: dimensions }, (): number[] => []);
    for (let i = 0; 3 * i < sums.length; i++) {
      const when = conditions[Math.floor(i / dimensions)] as Literal;
      axes[i % dimensions]?.push(this.constraints);
      this.begin(Constraint.interval, when === TRUE ? [] : [when]);
      this.expressions(4, 6, sums.slice(3 * i, 3 * i + 3)).end();
    }
    this.begin(dimensions === 1 ? Constraint.noOverlap : Constraint.noOverlap2d);
    for (const [i, intervals] of axes.entries()) this.numbers(1 + i, intervals);
    this.end();
  }

  private begin(field: number, conditions: readonly Literal[] = []): this {
    this.constraints++;
    return this.open(Model.constraints).literals(Constraint.enforcement, conditions).open(field);
  }

  private end(): void {
    this.out.join().join();
  }

  private open(field: number): this {
    this.out.tag(field, WireType.LengthDelimited).fork();
    return this;
  }

  private expressions(firstField: number, lastField: number, sums: readonly Sum[]): this {
    for (const [i, sum] of sums.entries()) {
      this.open(Math.min(firstField + i, lastField)).terms(sum, 2);
      this.out.tag(3, WireType.Varint);
      this.number(sum.constant);
      this.out.join();
    }
    return this;
  }

  private terms({ terms }: Sum, fieldOfFactors: number): this {
    this.open(1);
    for (const [variable] of terms) this.out.int32(this.positions[variable] as number);
    this.out.join();
    this.open(fieldOfFactors);
    for (const [, factor] of terms) this.number(factor);
    this.out.join();
    return this;
  }

  private literals(field: number, literals: readonly Literal[]): this {
    if (literals.length === 0) return this;
    this.open(field);
    for (const literal of literals) {
      const position = this.positions[Math.abs(literal)] as number;
      this.out.int32(literal > 0 ? position : -position - 1);
    }
    this.out.join();
    return this;
  }

  private numbers(field: number, numbers: readonly (number | Uint8Array)[]): this {
    this.open(field);
    for (const each of numbers)
      if (typeof each === 'number') this.number(each);
      else this.out.raw(each);
    this.out.join();
    return this;
  }

  /** Both types are written alike, and the narrow one needs no bigint. */
  private number(value: number): void {
    if ((value | 0) === value) this.out.int32(value | 0);
    else this.out.int64(BigInt(value));
  }
}

export const writeModel = (plan: Plan, hint: ReadonlyMap<Variable, number>): Uint8Array =>
  new ModelWriter(plan).write(hint);

export function writeParameters(parameters: Parameters): Uint8Array {
  const out = new BinaryWriter();
  for (const [name, value] of Object.entries(parameters)) {
    const [field, type]: Field = fields[name as keyof Parameters];
    if (type === 'double') out.tag(field, WireType.Bit64).double(Number(value));
    else out.tag(field, WireType.Varint).int32(Number(value));
  }
  return out.finish();
}

const statuses = ['unknown', 'invalid', 'feasible', 'infeasible', 'optimal'] as const;

const counters = new Map([
  [10, 'booleans'],
  [11, 'conflicts'],
  [12, 'branches'],
  [13, 'propagations'],
  [14, 'integer propagations'],
  [24, 'restarts'],
  [25, 'lp iterations'],
]);

export interface Response {
  status: (typeof statuses)[number];
  /** Of the plan's variables. */
  values: Map<Variable, number>;
  /** With a solution: none costs less, if the cost's constant is left out. */
  bound: number;
  /** Assumptions that cannot hold together. */
  core: Literal[];
  /** What is wrong with an invalid model. */
  remark: string;
  statistics: [key: string, value: number][];
}

export function readResponse(bytes: Uint8Array, { variables }: Plan): Response {
  const reader = new BinaryReader(bytes);
  const response: Response = { status: 'unknown', values: new Map(), bound: 0, core: [], remark: '', statistics: [] };
  const packed = (): number[] => {
    const [list, numbers] = [new BinaryReader(reader.bytes()), [] as number[]];
    while (list.pos < list.len) numbers.push(Number(list.int64()));
    return numbers;
  };
  const literalAt = (at: number): Literal => (at < 0 ? -(variables[-at - 1] as Variable) : (variables[at] as Variable));
  while (reader.pos < reader.len) {
    const [field, type] = reader.tag();
    const counter = counters.get(field);
    if (field === 1) response.status = statuses[reader.int32()] ?? 'unknown';
    else if (field === 2) response.values = new Map(packed().map((value, i) => [literalAt(i), value]));
    else if (field === 20) response.remark = reader.string();
    else if (field === 23) response.core = packed().map(literalAt);
    else if (field === 29) response.bound = Number(reader.int64());
    else if (counter) response.statistics.push([counter, Number(reader.int64())]);
    else reader.skip(type);
  }
  return response;
}
