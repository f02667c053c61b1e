/** Turns a journal into a script. */

import { type Change, PUSH } from '../../journal/journal';
import { hasPropagator, type Snapshot } from '../../journal/snapshot';
import type { Handle } from '../../low-level/addon';
import { UnsupportedError } from '../../low-level/errors';
import { Z3_decl_kind } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { smtlib } from '../../smtlib';
import { quoteName } from '../../smtlib/syntax/commands';
import type { Line } from '../../smtlib/writing/writer';
import type { Core, Expr } from '../../terms';
import type { Parameter } from '../../terms/core/params';
import { outOfRange } from '../../terms/guards/checks';

export function optionLines<Name extends string, H extends Handle>(state: Snapshot<Name, H>, module: string): string[] {
  if (hasPropagator(state)) throw new UnsupportedError('A script cannot hold a propagator');
  return state.settings.flatMap(({ parameter }) => (parameter ? [optionCommand(parameter, module)] : []));
}

function optionCommand({ name, value, isDouble }: Parameter, module: string): string {
  // No symbol can hold the first ones, and a reader takes the others for a string or a Boolean.
  const isOdd = typeof value === 'string' && /[|\\\r\0]|^"|"$|^(true|false)$/.test(value);
  if (isOdd || /[^\w.]/.test(name) || (isDouble && !Number.isFinite(value)))
    throw new UnsupportedError(`A script cannot set the option ${name} to '${value}'`);
  const text = isDouble ? decimal(value as number) : typeof value === 'string' ? quoteName(value) : value;
  return `(set-option :${qualified(name, module)} ${text})`;
}

/** With a point, and without an exponent. */
function decimal(value: number): string {
  const [mantissa = '', exponent] = Math.abs(value).toExponential().split('e');
  const point = Number(exponent) + 1;
  const digits = '0'.repeat(Math.max(0, 1 - point)) + mantissa.replace('.', '').padEnd(point + 1, '0');
  return `${value < 0 ? '-' : ''}${digits.slice(0, Math.max(1, point))}.${digits.slice(Math.max(1, point))}`;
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
      if (decl.kind() !== Z3_decl_kind.Z3_OP_UNINTERPRETED)
        throw new UnsupportedError(`A script cannot have ${label} as a label, since it has a meaning already`);
      // `:named` would define the label anew, so one that formulas mention is asserted beside its formula.
      const body = script.uses(decl) ? `(and ${script.nameOf(decl)} ${text})` : text;
      return `(assert (! ${body} :named ${script.newName(decl)}))`;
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
