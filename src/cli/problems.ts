/** The commands that ask one question of the problem that a script leaves behind. */

import { inspect } from 'node:util';
import type { CheckSatResult } from '../engines/results';
import type { RunOptions } from '../lanes/operation';
import type { CheckOptions } from '../lanes/progress';
import { toJsonValue } from '../models/json';
import type { Model } from '../models/model';
import type { Statement } from '../smtlib/reading/statements';
import type { Source } from '../smtlib/syntax/source';
import { createContext } from '../solving/context';
import type { Solver } from '../solving/solver/solver';
import type { Context } from '../terms/context';
import type { Bool } from '../terms/logic/bool';
import { onProgress, setSubject } from './live-line';
import { type CommonOptions, Exit, type Report, settingsOf, signal, table } from './run';

export type ProblemCommand<Options = CommonOptions> = (
  ctx: Context,
  source: Source,
  options: Options,
) => Promise<Report>;

export function inContext<Options>(
  command: ProblemCommand<Options>,
  options: Options,
): (source: Source) => Promise<Report> {
  return async (source) => {
    const ctx = createContext();
    try {
      return await command(ctx, source, options);
    } finally {
      ctx.release();
    }
  };
}

const limitsOf = ({ timeout }: CommonOptions): RunOptions => ({ timeout, signal });
const watched = (options: CommonOptions): CheckOptions => ({ ...limitsOf(options), onProgress });

function statementsOf(ctx: Context, source: Source): Statement<'main'>[] {
  return new ctx.ParserContext().reader.read({ source }, 'solver', true).statements;
}

/** A value that has no plain form, such as a function defined by a formula, is given as text. */
function valuesOf(model: Model): Record<string, unknown> {
  return model.byName((decl) => {
    const value = model.valueOrTerm(decl);
    return typeof value === 'object' && value !== null && 'core' in value ? `${value}` : value;
  });
}

function verdict(solver: Solver, answer: CheckSatResult, words: Record<CheckSatResult, string>): Report {
  const common = { result: words[answer], backend: solver.answeredBy(), statistics: solver.statistics().toJSON() };
  if (answer === 'unsat') return { ...common, exit: Exit.done, text: `${words.unsat}\n` };
  const reason = solver.reasonUnknown();
  if (answer === 'unknown')
    return { ...common, exit: Exit.unknown, text: `unknown\n; ${reason}\n`, details: { reason } };
  const model = solver.model();
  return {
    ...common,
    exit: Exit.done,
    text: `${words.sat}\n${model}`.replace(/\n?$/, '\n'),
    details: { model: toJsonValue(valuesOf(model)) },
  };
}

const plainWords = { sat: 'sat', unsat: 'unsat', unknown: 'unknown' };

export const solve: ProblemCommand = async (ctx, source, options) => {
  const solver = new ctx.Solver(settingsOf(options));
  solver.read({ source }, { trusted: true });
  return verdict(solver, await solver.check(watched(options)), plainWords);
};

export const prove: ProblemCommand = async (ctx, source, options) => {
  const premises = statementsOf(ctx, source).map(({ term }) => term as Bool);
  const claim = premises.pop();
  if (!claim) throw source.failure('there is no assertion to prove');
  const solver = new ctx.Solver(settingsOf(options));
  solver.add(premises, claim.not());
  const answer = await solver.check(watched(options));
  const report = verdict(solver, answer, { sat: 'invalid', unsat: 'valid', unknown: 'unknown' });
  return answer === 'sat' ? { ...report, exit: Exit.refuted } : report;
};

export const optimize: ProblemCommand = async (ctx, source, options) => {
  const optimizer = new ctx.Optimize(settingsOf(options));
  const goals = optimizer
    .read({ source }, { trusted: true })
    .statements.filter(({ kind }) => kind !== 'assert' && kind !== 'track');
  const answer = await optimizer.check(watched(options));
  const common = { result: answer, backend: optimizer.answeredBy(), statistics: optimizer.statistics().toJSON() };
  if (answer === 'unsat') return { ...common, exit: Exit.done, text: 'unsat\n' };
  const reason = optimizer.reasonUnknown();
  if (answer === 'unknown')
    return { ...common, exit: Exit.unknown, text: `unknown\n; ${reason}\n`, details: { reason } };
  const titles = goals.map((goal) =>
    goal.kind === 'soft' ? `cost${goal.group ? ` of ${goal.group}` : ''}` : `${goal.kind} ${goal.term}`,
  );
  const objectives = titles
    .filter((title, i) => goals[i]?.kind !== 'soft' || titles.indexOf(title) === i)
    .map((objective, i) => ({ objective, value: `${optimizer.getUpper(i)}` }));
  const model = optimizer.model();
  const text =
    `sat\n${objectives.map(({ objective, value }) => `; ${objective}: ${value}\n`).join('')}${model}`.replace(
      /\n?$/,
      '\n',
    );
  return { ...common, exit: Exit.done, text, details: { objectives, model: toJsonValue(valuesOf(model)) } };
};

export const simplify: ProblemCommand<CommonOptions & { tactics: string[] }> = async (ctx, source, options) => {
  const goal = new ctx.Goal();
  goal.add(...statementsOf(ctx, source).map(({ term }) => term as Bool));
  const tactic = options.tactics.map((name) => new ctx.Tactic(name)).reduce((first, next) => ctx.AndThen(first, next));
  const subgoals = [...(await tactic.apply(goal, limitsOf(options)))].map((subgoal) => subgoal.asExpr() as Bool);
  const [only] = subgoals;
  const writer = new ctx.Solver();
  writer.add(only && subgoals.length === 1 ? (ctx.isAnd(only) ? (only.children() as Bool[]) : only) : ctx.Or(subgoals));
  const script = writer.toSmtlib2();
  return { exit: Exit.done, result: 'simplified', text: script, details: { script } };
};

const FORMULA_WIDTH = 78;
/** Of one assertion. `--json` has all of it. */
const MAX_LINES = 10;

export const explain: ProblemCommand = async (ctx, source, options) => {
  const statements = statementsOf(ctx, source);
  const formulas = statements.map(({ term }) => term as Bool);
  const solver = new ctx.Solver(settingsOf(options));
  solver.add(formulas);
  const answer = await solver.check(watched(options));
  const report = verdict(solver, answer, plainWords);
  if (answer === 'unknown') return { ...report, text: `unknown: ${whyUnknown(solver.reasonUnknown(), options)}\n` };
  if (answer === 'sat') {
    const show = (value: unknown): string =>
      inspect(value, { depth: 6, breakLength: Infinity }).replace(/(?<=^|[\s[{(])(-?\d+)n\b/g, '$1');
    const rows = Object.entries(valuesOf(solver.model())).map(([name, value]) => [name, show(value)]);
    return { ...report, text: `sat\n${rows.length > 0 ? table([['name', 'value'], ...rows]) : ''}` };
  }
  solver.reset();
  setSubject('unsat; narrowing down the conflict');
  const core = new Set((await solver.minimalCore(formulas, limitsOf(options)))?.map(({ ptr }) => ptr));
  const conflict = statements
    .filter(({ term }) => core.delete(term.ptr))
    .map(({ term, span }) => ({
      line: span && source.lineOf(span.start),
      text: span ? source.text.slice(span.start, span.end) : `${term}`,
      formula: term.toInfix({ width: Infinity }),
      shown: term.toInfix({ width: FORMULA_WIDTH }).split('\n'),
    }));
  const lines = conflict.map(({ line, shown }) => {
    const excerpt = shown.length > MAX_LINES ? [...shown.slice(0, MAX_LINES), '…'] : shown;
    return `${source.file}${line ? `:${line}` : ''}:${['', ...excerpt].join(excerpt.length > 1 ? '\n  ' : ' ')}\n`;
  });
  return {
    ...report,
    text: `unsat: these assertions conflict, and none can be left out\n${lines.join('')}`,
    details: { conflict: conflict.map(({ shown: _, ...member }) => member) },
  };
};

function whyUnknown(reason: string, { timeout }: CommonOptions): string {
  if (reason === 'timeout')
    return `the time ran out${timeout ? ` after ${timeout} ms` : ''}. Allow more, or try --backend auto.`;
  if (/quantif/.test(reason))
    return `${reason}. Quantifiers are undecidable in general; another --backend may do better.`;
  return /incomplete/.test(reason)
    ? `${reason}. The solver has no complete method for this; another --backend may.`
    : reason;
}
