/** Turns a journal into a script. */
import type { Handle } from '../low-level/addon';
import { UnsupportedError } from '../low-level/errors';
import { Z3 } from '../low-level/z3';
import { smtlib } from '../smtlib';
import type { Line } from '../smtlib/writer';
import { outOfRange } from '../terms/checks';
import type { Core } from '../terms/core';
import type { Expr } from '../terms/expr';
import { type Change, PUSH } from './journal';
import type { Snapshot } from './replica';

export function optionLines<Name extends string, H extends Handle>(
  { settings }: Snapshot<Name, H>,
  module: string,
): string[] {
  if (settings.some(({ kind }) => kind === 'propagator'))
    throw new UnsupportedError('A script cannot hold a propagator');
  return settings.flatMap(({ parameter }) => {
    if (!parameter) return [];
    const { name, value, isDouble } = parameter;
    const text = isDouble && Number.isInteger(value) ? `${value}.0` : `${value}`;
    return [
      `(set-option :${qualified(name, module)} ${typeof value === 'string' && /^$|[^\w.-]/.test(text) ? `|${text}|` : text})`,
    ];
  });
}

/** A solver takes `random_seed` where a script must say `smt.random_seed`. */
function qualified(name: string, module: string): string {
  const candidates = [
    name,
    ...[module, 'smt', 'sat', 'solver', 'rewriter', 'combined_solver', 'model', 'nlsat'].map(
      (prefix) => `${prefix}.${name}`,
    ),
  ];
  return candidates.find((candidate) => Z3.global_param_get(candidate) !== null) ?? name;
}

function tracked<Name extends string>(formula: Expr<Name>, label: Expr<Name>): Line<Name> {
  return {
    terms: [formula],
    write([text], script) {
      const decl = label.decl();
      // `:named` would define the label anew, so one that formulas mention is asserted beside its formula.
      const body = script.uses(decl) ? `(and ${script.nameOf(decl)} ${text})` : text;
      return `(assert (! ${body} :named ${script.restorable(`${decl.name()}`)}))`;
    },
  };
}

function linesOf<Name extends string, H extends Handle>(change: Change<Name, H>): Line<Name>[] {
  const terms = change.asts as Expr<Name>[];
  const [first, second] = terms;
  if (change.kind === PUSH) return [{ write: () => '(push 1)' }];
  if (change.kind === 'assert') return terms.map((term) => ({ terms: [term], write: ([text]) => `(assert ${text})` }));
  if (change.kind === 'track' && first && second) return [tracked(first, second)];
  const { command } = change;
  return command ? [{ terms, write: command }] : [];
}

export function exportScript<Name extends string, H extends Handle>(
  core: Core<Name>,
  state: Snapshot<Name, H>,
  status: string,
): string {
  if (!['sat', 'unsat', 'unknown'].includes(status)) throw outOfRange("'sat', 'unsat' or 'unknown'", status);
  const changes = state.journal.changes();
  const preamble = [
    ...(changes.some(({ kind }) => kind === 'track') ? ['(set-option :produce-unsat-cores true)'] : []),
    ...optionLines(state, 'opt'),
    `(set-info :status ${status})`,
  ];
  const lines = [...changes.flatMap(linesOf), { write: () => '(check-sat)' }];
  return new (smtlib().ScriptWriter)(core, lines).write(preamble);
}
