/** Pairs the terms that Z3 has parsed with the commands that stated them. */
import { Z3_decl_kind } from '../../low-level/generated/z3-types';
import type { Expr } from '../../terms/core/expr';
import type { Bool } from '../../terms/logic/bool';
import { isPlain } from '../../terms/walking/identity';
import { type Command, partsOf, type Span, textOf } from '../syntax/commands';
import { isDeclaration, type Problem } from '../syntax/script';
import type { Source } from '../syntax/source';

/** `span` is where it stands in the text, if that is known. */
export type Statement<Name extends string> = { span?: Span } & (
  | { kind: 'assert'; term: Bool<Name> }
  | { kind: 'track'; term: Bool<Name>; label: Bool<Name> }
  | { kind: 'soft'; term: Bool<Name>; weight: string; group: string | number | undefined }
  | { kind: 'minimize' | 'maximize'; term: Expr<Name>; signed?: boolean }
);

/** The `:keyword value` pairs after the term of `(head term ...)`. */
function attributesOf({ text }: Source, list: Span | undefined, head?: string): Map<string, string> {
  const parts = partsOf(text, list);
  if (head !== undefined && textOf(text, parts[0]) !== head) return new Map();
  return new Map(
    parts.flatMap((part, i) =>
      i > 1 && text[part.start] === ':' ? [[textOf(text, part), textOf(text, parts[i + 1])]] : [],
    ),
  );
}

/** With the global `unsat_core` parameter, Z3 turns a labelled term into `label => term`, with a Skolem constant. */
function guardOf<Name extends string>(term: Bool<Name>): string | undefined {
  if (!term.ctx.isAppOf(term, Z3_decl_kind.Z3_OP_IMPLIES)) return undefined;
  const guard = term.arg(0);
  const isSkolem = term.ctx.isAppOf(guard, Z3_decl_kind.Z3_OP_UNINTERPRETED) && !isPlain(guard.decl());
  return isSkolem ? `${guard.decl().name()}` : undefined;
}

interface Labels<Name extends string> {
  /** The text's name for each label that Z3 has got. */
  readonly names: ReadonlyMap<string, string>;
  constantFor(name: string): Bool<Name>;
}

export function statementsOf<Name extends string>(
  source: Source,
  { commands, options, goalNotes }: Problem,
  terms: readonly Bool<Name>[],
  labels?: Labels<Name>,
): Statement<Name>[] {
  const stated = commands.filter((command) => !isDeclaration(command) && command.name !== 'set-option');

  function labelled(term: Bool<Name>, command: Command, guard: string | undefined): Statement<Name> {
    const isTracking = options.get('produce_unsat_cores') === 'true';
    const name =
      guard ?? (isTracking ? attributesOf(source, partsOf(source.text, command)[1], '!').get(':named') : undefined);
    if (name === undefined || !labels) return { kind: 'assert', term };
    const label = labels.constantFor(name);
    // An export states a label that formulas mention beside its formula.
    const isBeside = term.ctx.isAnd(term) && term.numArgs() === 2 && term.arg(0).ptr === label.ptr;
    return { kind: 'track', term: isBeside ? (term.arg(1) as Bool<Name>) : term, label };
  }

  function statementFor(parsed: Bool<Name>, command: Command): Statement<Name> {
    const guard = labels?.names.get(guardOf(parsed) as string);
    const term = guard === undefined ? parsed : (parsed.arg(1) as Bool<Name>);
    const notes = goalNotes.get(command);
    if (command.name === 'minimize' || command.name === 'maximize') {
      const goal = term.arg(0);
      const signed = notes?.[':signed-objective'] !== undefined && term.ctx.isAppOf(goal, Z3_decl_kind.Z3_OP_BXOR);
      return { kind: command.name, term: signed ? goal.arg(0) : goal, signed };
    }
    if (command.name === 'assert-soft') {
      const attributes = attributesOf(source, command);
      const weight = notes?.[':exact-weight']?.[1] ?? attributes.get(':weight') ?? attributes.get(':dweight') ?? '1';
      const group = notes?.[':original-group']?.[0] ?? attributes.get(':id');
      return { kind: 'soft', term, weight: `${weight}`, group };
    }
    return labels ? labelled(term, command, guard) : { kind: 'assert', term };
  }

  return terms.map((term, i) => Object.assign(statementFor(term, stated[i] as Command), { span: stated[i] }));
}
