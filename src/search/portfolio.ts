import { availableParallelism } from 'node:os';
import { ranked } from '../engines/registry/ranking';
import { type BackendName, descriptorOf, type LibraryName, requireTheories } from '../engines/registry/registry';
import { Findings } from '../engines/results';
import { formulasOf, Guest, type Problem } from '../engines/sessions/translating-engine';
import type { Universe } from '../engines/translation/elements';
import { Graph } from '../engines/translation/graph';
import type { Node } from '../engines/translation/nodes';
import type { Snapshot } from '../engines/z3/replica';
import type { Journal } from '../journal/journal';
import type { Lane } from '../lanes/lane';
import type { Operation } from '../lanes/operation';
import { addon } from '../low-level/addon';
import { UnsupportedError, Z3Error } from '../low-level/errors';
import type { Z3_solver } from '../low-level/generated/z3-types';
import { afterCurrentJobs, runJob, startJob } from '../low-level/jobs';
import { Z3 } from '../low-level/z3';
import type { Ast } from '../terms/core/ast';
import type { Core } from '../terms/core/core';
import { type BackendChoice, hasCallbacks } from './backend-choice';
import type { Delegate } from './driver';
import { race } from './race';
import { type Claim, verify, verifySync } from './verification';

/** What a journal adds up to. */
interface Summary<Name extends string> {
  readonly theories: number;
  readonly labels: { readonly label: Ast<Name>; readonly rest: Summary<Name>['labels'] } | undefined;
}

/** Milliseconds that the likeliest winner runs alone. Most checks end sooner, and then cost the others nothing. */
const HEAD_START = 20;

/** Nodes. Starting afresh at twice the size in use sheds popped terms, at a constant cost per term. */
const MIN_CAPACITY = 50_000;

const cores = availableParallelism();

/** Answers one solver's checks with the backends chosen for it. */
export class Portfolio<in out Name extends string> implements Delegate<Name, Z3_solver> {
  private graph: Graph<Name>;
  private summaries = new WeakMap<object, Summary<Name>>();
  private capacity = Infinity;
  private readonly guests = new Map<LibraryName, Guest<Name>>();
  private lastWinner: BackendName | undefined;

  constructor(
    private readonly core: Core<Name>,
    private readonly home: Lane,
    readonly choice: BackendChoice,
  ) {
    this.graph = new Graph(core);
  }

  async check(
    state: Snapshot<Name, Z3_solver>,
    assumptions: readonly Ast<Name>[],
    operation: Operation,
    onZ3: (operation: Operation) => Promise<Findings<Name> | undefined>,
  ): Promise<Findings<Name> | undefined> {
    const problem = this.problemOf(state, assumptions);
    const isAuto = this.choice.members === 'auto';
    const findings = await race(this.candidates(state, problem), operation, {
      hasRoom: () => !isAuto || addon.executingJobs() < cores,
      width: isAuto ? cores : Infinity,
      headStart: isAuto || this.lastWinner ? HEAD_START : 0,
      attempt: (name, own) => (name === 'z3' ? onZ3(own) : this.attempt(name, state, problem, own)),
    });
    if (findings && findings.answer !== 'unknown') this.lastWinner = findings.backend;
    return findings;
  }

  /** One thread cannot race, so each member is asked in turn. */
  checkSync(
    state: Snapshot<Name, Z3_solver>,
    assumptions: readonly Ast<Name>[],
    operation: Operation,
    onZ3: () => Findings<Name>,
  ): Findings<Name> {
    const problem = this.problemOf(state, assumptions);
    let [findings, failure]: [Findings<Name>?, unknown?] = [];
    for (const name of this.candidates(state, problem)) {
      try {
        const found = name === 'z3' ? onZ3() : this.attemptNow(name, state, problem, operation);
        findings?.release();
        findings = found;
        if (found.answer !== 'unknown' || found.stopped) break;
      } catch (error) {
        failure ??= error;
      }
    }
    if (!findings) throw failure;
    return findings;
  }

  fork(): Portfolio<Name> {
    return Object.assign(new Portfolio(this.core, this.home, this.choice), { lastWinner: this.lastWinner });
  }

  release(): void {
    for (const guest of this.guests.values()) guest.close();
    this.guests.clear();
  }

  /** Reads what is new in the journal. */
  problemOf({ journal }: Snapshot<Name, Z3_solver>, assumed: readonly Ast<Name>[]): Problem<Name> {
    if (this.graph.build.size > this.capacity) {
      this.release();
      [this.graph, this.summaries, this.capacity] = [new Graph(this.core), new WeakMap(), Infinity];
    }
    let { theories, labels } = this.summaryOf(journal);
    const assumptions = [...assumed];
    for (; labels; labels = labels.rest) assumptions.push(labels.label);
    for (const { ast } of assumed) theories |= this.graph.nodeOf(ast).theories;
    if (this.capacity === Infinity) this.capacity = MIN_CAPACITY + 2 * this.graph.build.size;
    return { journal, assumptions, theories };
  }

  /** Throws if the backend cannot take the problem. */
  guestFor(name: LibraryName, state: Snapshot<Name, Z3_solver>, problem: Problem<Name>): Guest<Name> {
    if (hasCallbacks(state))
      throw new UnsupportedError(`${descriptorOf(name).title} cannot run propagators or other callbacks`);
    requireTheories(
      name,
      problem.theories,
      () => this.formulasOf(problem),
      ({ type }) => Z3.sort_to_string(this.core.ptr, type.sort),
    );
    let guest = this.guests.get(name);
    if (!guest?.canTake(problem)) {
      guest?.close();
      guest = new Guest(name, this.graph, this.home, this.choice.options[name] ?? {}, problem.theories);
      this.guests.set(name, guest);
    }
    return guest;
  }

  nodeOf({ ast }: Ast<Name>): Node {
    return this.graph.nodeOf(ast);
  }

  private formulasOf({ journal, assumptions }: Problem<Name>): Node[] {
    return [
      ...journal.changes().flatMap((change) => formulasOf(this.graph, change)),
      ...assumptions.map((each) => this.nodeOf(each)),
    ];
  }

  private summaryOf(journal: Journal<Name, Z3_solver>): Summary<Name> {
    const unread: Journal<Name, Z3_solver>[] = [];
    let entry = journal;
    for (; entry.parent && !this.summaries.has(entry); entry = entry.parent) unread.push(entry);
    let summary = this.summaries.get(entry) ?? { theories: 0, labels: undefined };
    for (const next of unread.reverse()) {
      let { theories, labels } = summary;
      for (const node of next.change ? formulasOf(this.graph, next.change) : []) theories |= node.theories;
      if (next.change?.kind === 'track') labels = { label: next.change.asts[1] as Ast<Name>, rest: labels };
      summary = { theories, labels };
      this.summaries.set(next, summary);
    }
    return summary;
  }

  /** The last winner has the solver's state, so it goes first. */
  private *candidates(state: Snapshot<Name, Z3_solver>, { theories }: Problem<Name>): Generator<BackendName> {
    const { lastWinner, choice } = this;
    if (choice.members === 'auto' && hasCallbacks(state)) return yield 'z3';
    if (lastWinner) yield lastWinner;
    for (const name of choice.members === 'auto' ? ranked(theories) : choice.members)
      if (name !== lastWinner) yield name;
  }

  private async attempt(
    name: LibraryName,
    state: Snapshot<Name, Z3_solver>,
    problem: Problem<Name>,
    operation: Operation,
  ): Promise<Findings<Name>> {
    const guest = this.guestFor(name, state, problem);
    const ask = (universe: Universe): Promise<Findings<Name>> => {
      const record = guest.prepare(problem, universe);
      const job = startJob(guest.session.context, operation.remaining(), record);
      operation.onStop(() => job.cancel(true));
      return job.result;
    };
    const awaitHome = async (): Promise<void> => {
      // A low-level call may be using the context that the model is read into.
      while (!operation.stopped && addon.isBusy(this.core.ptr)) await afterCurrentJobs(this.core.ptr);
    };
    try {
      let findings = await ask('roomy');
      if (guest.overlooksUniverses(findings)) {
        await awaitHome();
        findings.release();
        if (!operation.stopped) findings = await ask('named');
        await awaitHome();
        if (operation.stopped) {
          findings = new Findings(this.core, this.home, name);
          findings.setStopped(operation.stopped);
        }
        findings = guest.confirmed(findings);
      }
      if (this.choice.verify && addon.isBusy(this.core.ptr)) await awaitHome();
      const claim = operation.stopped ? undefined : this.claimOf(guest, findings, problem);
      if (claim) await verify(this.core, claim, operation);
      return findings;
    } finally {
      guest.rest();
    }
  }

  private attemptNow(
    name: LibraryName,
    state: Snapshot<Name, Z3_solver>,
    problem: Problem<Name>,
    operation: Operation,
  ): Findings<Name> {
    const guest = this.guestFor(name, state, problem);
    try {
      const ask = (universe: Universe): Findings<Name> =>
        runJob(guest.session.context, operation.remaining(), true, guest.prepare(problem, universe));
      let findings = ask('roomy');
      if (guest.overlooksUniverses(findings)) {
        findings.release();
        findings = guest.confirmed(ask('named'));
      }
      const claim = this.claimOf(guest, findings, problem);
      if (claim) verifySync(this.core, claim, operation);
      return findings;
    } finally {
      guest.rest();
    }
  }

  /** What there is to verify, if anything. */
  private claimOf(guest: Guest<Name>, findings: Findings<Name>, problem: Problem<Name>): Claim<Name> | undefined {
    if (!this.choice.verify) return undefined;
    try {
      const model = findings.get('model', 'model');
      const { name, checkable } = guest;
      return model && checkable !== 'none'
        ? { backend: name, model: model.ptr, problem, hasGaps: checkable === 'ground' }
        : undefined;
    } catch (error) {
      // A model that cannot be read is not thereby wrong, so the answer stands unless another engine can be asked.
      const { members } = this.choice;
      if (error instanceof Z3Error && members !== 'auto' && members.length === 1) return undefined;
      throw error;
    }
  }
}
