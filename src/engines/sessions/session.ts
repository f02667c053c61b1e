/** What every backend has: its own copies of terms, and a solver that is told and asked through the steps of a job. */

import type { Handle } from '../../low-level/addon';
import { UnsupportedError } from '../../low-level/errors';
import type { Z3_ast } from '../../low-level/generated/z3-types';
import type { Reader } from '../../low-level/jobs';
import { discard, hold } from '../../low-level/lifetime';
import { Z3 } from '../../low-level/z3';
import type { NativeTask } from '../descriptor';
import { DEFINED_ARRAYS, Feature, Theory } from '../theories';
import { arrayFacts, followsRule, type Sample } from '../translation/array-facts';
import type { Builder } from '../translation/builder';
import { elementFacts, type Universe } from '../translation/elements';
import { expansions } from '../translation/expansions';
import { type Node, nodesUnder, type Type, type Unknown } from '../translation/nodes';
import { domainOf } from '../translation/types';
import type { Values } from '../translation/values';

/** A backend's own options, by the names that its manual gives. */
export type BackendOptions = Readonly<Record<string, string | number | boolean>>;

/** What a solver is made for. Most are faster when they know. */
export interface Profile {
  readonly theories: number;
  readonly incremental: boolean;
  readonly assumes: boolean;
  /** Whether all of its arithmetic compares a difference with a number. */
  readonly isDifference: boolean;
  readonly options: BackendOptions;
  readonly task?: NativeTask;
}

export interface Verdict<Term> {
  readonly answer: 'sat' | 'unsat' | 'unknown';
  readonly reason?: string;
  /** After `unsat`: assumptions that are enough for it. */
  readonly core?: readonly Term[];
}

/** A backend's value, as a Z3 term. It may be asked for more than once. */
export type Reading = (values: Values) => Z3_ast;

/** What a problem needs beside its formulas. */
export interface Supplement {
  readonly facts: readonly Node[];
  readonly samples: readonly Sample[];
}

/**
 * What a backend cannot be trusted with in a problem of some theories, so that it is spelled out:
 * `Theory.functions`, `Theory.uninterpretedSorts`, the defined arrays, `Feature.arrayResults`,
 * and `Feature.arrayEquality` for functions of arrays.
 */
export type Weakness = (theories: number) => number;

/** Those under facts too. */
function factsUnder(formulas: readonly Node[]): Node[] {
  const nodes = new Set(formulas);
  for (const { args, fact } of nodes)
    for (const part of fact ? [...args, fact] : args) if (part.theories & Feature.facts) nodes.add(part);
  return [...nodes].flatMap(({ fact }) => fact ?? []);
}

/** Long chains of these are joined at once: solvers flatten them, and would copy each link. */
const associative = new Set(['+', 'bvadd', 'and', 'or']);

export abstract class Session<Term extends Handle = Handle, Sort extends Handle = Handle> {
  private readonly terms = new Map<Node, Term>();
  private readonly sorts = new Map<Type, Sort>();
  private readonly declared = new Map<Unknown, Term>();
  private solverHandle: Handle | undefined;

  private readonly applications = new Map<Unknown, { args: readonly Node[]; result: Node }[]>();
  protected readonly spelledOut: number;
  /** The theories that its terms have and their nodes do not. */
  protected added = 0;
  private solverTheories = 0;

  /** `context` owns all of the session's objects, and is busy during its jobs. */
  constructor(
    readonly title: string,
    readonly context: Handle,
    protected readonly build: Builder,
    theories: number,
    private readonly weakness: Weakness,
  ) {
    this.spelledOut = weakness(theories);
  }

  /** Undefined if the backend has no such sort. */
  protected abstract makeSort(type: Type): Sort | undefined;
  protected abstract declare(unknown: Unknown): Term;
  /** Undefined if the backend has no such operator. */
  protected abstract apply(node: Node, args: Term[]): Term | undefined;
  protected abstract makeSolver(profile: Profile): Handle;

  /** Steps of the job being recorded. */
  abstract push(): void;
  abstract pop(count: number): void;
  abstract assert(formulas: Term[]): void;
  abstract check(assumptions: Term[]): Reader<Verdict<Term>>;

  /** Steps that tell `found` of each way in which the atoms can hold, until it returns false. An atom that is left out is free. */
  allSat?(atoms: Term[], found: (truths: (boolean | undefined)[]) => boolean): void;
  /** Steps that check the formulas together. If they conflict: the interpolant after each but the last, in SMT-LIB. */
  interpolants?(formulas: Term[]): Reader<string[] | undefined>;

  /** After `sat`. A function has a type of kind `other`, and its value is a body over variables. */
  abstract valuesOf(terms: readonly Term[], types: readonly Type[]): Reading[];
  abstract statistics(): [key: string, value: number][];
  /** Stops its job, and frees everything when that has ended. */
  abstract close(): void;

  /** Whether the terms that it has made serve a problem of these theories. */
  suits(theories: number): boolean {
    return this.weakness(theories) === this.spelledOut;
  }

  /** Whether its solver must be made again before it can take the terms translated since. */
  isOutgrown(): boolean {
    return (this.added & ~this.solverTheories) !== 0;
  }

  /** Whether such problems need `supplementOf`, which looks at all of a problem at once. */
  needsSupplement(theories: number): boolean {
    return (theories & Feature.facts) !== 0 || (this.spelledOut & DEFINED_ARRAYS) !== 0;
  }

  supplementOf(formulas: readonly Node[], theories: number, universe: Universe): Supplement {
    const { build } = this;
    const isSpelledOut = (array: Node): boolean => this.isSpelledOut(array);
    const all = [...formulas, ...factsUnder(formulas)];
    let arrays: Supplement = { facts: [], samples: [] };
    if (theories & Feature.quantifiedArrays) {
      const rules = [...nodesUnder(all, (node) => (node.theories & DEFINED_ARRAYS) !== 0)].filter(isSpelledOut);
      const facts = rules.map((array) => build.forall(domainOf(array.type), (...at) => followsRule(build, array, at)));
      arrays = { facts, samples: [] };
    } else if (this.spelledOut & DEFINED_ARRAYS) {
      arrays = arrayFacts(build, all, isSpelledOut, universe);
    }
    return {
      facts: [...arrays.facts, ...factsUnder([...formulas, ...arrays.facts]), ...elementFacts(build, all)],
      samples: arrays.samples,
    };
  }

  /** All the elements of an uninterpreted sort, which quantifiers range over. */
  universeOf(_type: Type): Reading[] {
    return [];
  }

  /** Whether, with these theories, every check needs a new solver and every model a check by Z3. */
  isFragile(_theories: number): boolean {
    return false;
  }

  /** Replaces the solver with an empty one. Terms stay. */
  restart(profile: Profile): void {
    if (this.solverHandle !== undefined) discard(this.solverHandle, true);
    this.solverHandle = undefined;
    this.solverTheories = profile.theories | this.added;
    this.solverHandle = hold(this.makeSolver({ ...profile, theories: this.solverTheories }));
  }

  protected solver<Solver extends Handle>(): Solver {
    return this.solverHandle as Solver;
  }

  refuse(what: string): never {
    throw new UnsupportedError(`${this.title} cannot express ${what}`);
  }

  sortOf(type: Type): Sort {
    const known = this.sorts.get(type);
    if (known !== undefined) return known;
    const sort =
      this.makeSort(type) ?? this.refuse(`the sort ${Z3.sort_to_string(this.build.types.context, type.sort)}`);
    this.sorts.set(type, hold(sort));
    return sort;
  }

  /** The type behind one of its sorts, if it has made that. */
  protected typeOf(sort: Sort): Type | undefined {
    for (const [type, made] of this.sorts) if (made === sort) return type;
    return undefined;
  }

  symbolOf(unknown: Unknown): Term {
    const symbol = this.declared.get(unknown) ?? hold(this.declare(unknown));
    this.declared.set(unknown, symbol);
    return symbol;
  }

  /** No recursion, and each node once. */
  termOf(root: Node): Term {
    const { terms } = this;
    const pending: (Node | [node: Node, operands: readonly Node[], isExpanded: boolean])[] = [root];
    const replace = (node: Node, substitute: Node): void => {
      this.added |= substitute.theories & ~node.theories;
      pending.push([node, [substitute], true], substitute);
    };
    for (let next = pending.pop(); next; next = pending.pop()) {
      if (!Array.isArray(next)) {
        if (terms.has(next)) continue;
        const substitute = this.substituteFor(next);
        if (substitute) {
          replace(next, substitute);
          continue;
        }
        const operands = this.operandsOf(next);
        pending.push([next, operands, false]);
        for (let i = operands.length; i-- > 0; ) pending.push(operands[i] as Node);
        continue;
      }
      const [node, operands, isReplaced] = next;
      const args = operands.map((operand) => terms.get(operand) as Term);
      // Only now: its cases speak of the applications in its arguments.
      const isByCases =
        node.unknown !== undefined &&
        (node.ownTheories & this.spelledOut & (Theory.functions | Feature.arrayEquality | Feature.arrayResults)) !== 0;
      const term = isReplaced ? args[0] : isByCases ? undefined : this.apply(node, args);
      if (term === undefined) replace(node, isByCases ? this.byCases(node) : this.expand(node));
      else terms.set(node, hold(term));
    }
    return terms.get(root) as Term;
  }

  /** What to translate in place of a node that the backend should not see. */
  protected substituteFor(node: Node): Node | undefined {
    return this.isSpelledOut(node) ? this.build.fresh(node.type) : undefined;
  }

  private isSpelledOut({ ownTheories, isClosed }: Node): boolean {
    return (ownTheories & this.spelledOut & DEFINED_ARRAYS) !== 0 && isClosed;
  }

  private expand(node: Node): Node {
    const expand = Object.hasOwn(expansions, node.op) ? expansions[node.op] : undefined;
    return expand?.(this.build, node.arg(0), node.arg(1), node) ?? this.refuse(`the operator ${node.op}`);
  }

  /** An application is an earlier one with equal arguments, or else a new constant. */
  private byCases({ unknown, args, type }: Node): Node {
    const { build } = this;
    const earlier = this.applications.get(unknown as Unknown) ?? [];
    const own = build.fresh(type);
    this.applications.set(unknown as Unknown, [...earlier, { args, result: own }]);
    return earlier.reduceRight((rest, other) => build.ite(build.alike(other.args, args), other.result, rest), own);
  }

  protected operandsOf(node: Node): readonly Node[] {
    if (!associative.has(node.op)) return node.args;
    const operands: Node[] = [];
    for (const pending = node.args.toReversed(); pending.length > 0; ) {
      const next = pending.pop() as Node;
      if (next.op !== node.op || next.uses > 1 || this.terms.has(next)) operands.push(next);
      else for (let i = next.args.length; i-- > 0; ) pending.push(next.arg(i));
    }
    return operands;
  }
}
