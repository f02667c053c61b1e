import type { msat_term } from '../../low-level/generated/mathsat-types';
import type { Z3_func_decl } from '../../low-level/generated/z3-types';
import type { Reader } from '../../low-level/jobs';
import type { Core } from '../../terms/core/core';
import type { Bool } from '../../terms/logic/bool';
import { declOf, Subjects } from '../sessions/model';
import type { Node } from '../translation/nodes';
import { Values } from '../translation/values';
import type { MathsatSession } from './session';

/** Z3's parser does not know `((_ divisible n) x)` by default. */
const withoutDivisible = (text: string): string =>
  text.replace(/\(\(_ divisible (\d+)\) /g, '(select (lambda ((x Int)) (= (mod x $1) 0)) ');

/** Records a check of the formulas together. If they conflict, it reads the interpolant after each but the last. */
export function interpolantsOf<Name extends string>(
  core: Core<Name>,
  session: MathsatSession,
  terms: msat_term[],
  nodes: Node[],
): Reader<Bool<Name>[] | undefined> {
  const read = session.interpolate(terms);
  return (outcome) => {
    const { answer, texts } = read(outcome);
    if (answer !== 'unsat') return undefined;
    const [subjects, values] = [new Subjects(), Values.of(core)];
    subjects.add(nodes);
    const known = new Map<string, Z3_func_decl>();
    for (const { unknown } of subjects.nodes)
      if (unknown?.subject !== undefined && !known.has(unknown.alias))
        known.set(unknown.alias, declOf(values, unknown.subject));
    return texts.map((text) => core.term(values.fold(values.parse(withoutDivisible(text), known))));
  };
}
