/** Asks Spacer about the rules as they were given. */

import { askFormula, fixedpointCalls, fixedpointQuery } from '../../engines/z3/fixedpoint-calls';
import { type Change, Journal } from '../../journal/journal';
import type { RunOptions } from '../../lanes/operation';
import type { Z3_fixedpoint } from '../../low-level/generated/z3-types';
import type { Driver } from '../../search/driver';
import type { Bool, FuncDecl } from '../../terms';
import { buildParams } from '../../terms/core/params';
import { type HornResult, hornResult, isAbstract } from './answers';
import { rulesHeldForBmc } from './home-rules';

/** Transformations that drop relations or put others in their place, of which invariants and traces would then speak. */
const reshaping = [
  'inline_linear',
  'inline_eager',
  'slice',
  'bit_blast',
  'magic',
  'scale',
  'quantify_arrays',
  'compress_unbound',
  'subsumption_checker',
  'coi',
].map((name) => `xform.${name}`);

function switchedOff<Name extends string>(kind: string, names: string[]): Change<Name, Z3_fixedpoint> {
  const parameters = [
    { name: 'engine', value: 'spacer', isDouble: false },
    ...names.map((name) => ({ name, value: false, isDouble: false })),
  ];
  return {
    kind,
    asts: [],
    apply: (target) => fixedpointCalls.setParams(target, buildParams(target.context, parameters)),
  };
}

export function relationsIn<Name extends string>(journal: Journal<Name, Z3_fixedpoint>): FuncDecl<Name>[] {
  return journal.changes().flatMap(({ kind, asts }) => (kind === 'relation' ? (asts as FuncDecl<Name>[]) : []));
}

export async function verifyRules<Name extends string>(
  driver: Driver<Name, Z3_fixedpoint>,
  bad: Bool<Name>,
  limit: () => RunOptions,
): Promise<HornResult<Name>> {
  const [state, query] = [driver.snapshot(), fixedpointQuery([bad], askFormula)];
  const relations = new Set(relationsIn(state.journal).map(({ ast }) => ast));
  const ask = async (...last: Change<Name, Z3_fixedpoint>[]): Promise<HornResult<Name>> => {
    const settings = [switchedOff<Name>('transparent', reshaping), ...last];
    let { journal } = state;
    if (driver.isHome) {
      for (const setting of settings) driver.configure(setting);
      let held: Change<Name, Z3_fixedpoint>[] | undefined;
      const record: typeof query.record = (target, copies) => {
        held = rulesHeldForBmc(driver.core, target);
        return held ? () => {} : query.record(target, copies);
      };
      const results = await driver.run({ ...query, record }, limit());
      if (!held) return hornResult(results, relations);
      journal = Journal.of([...journal.changes(), ...held]);
    }
    const fork = driver.fork({ ...state, journal, settings: [...state.settings, ...settings] });
    try {
      return hornResult(await fork.run(query, limit()), relations);
    } finally {
      fork.release();
    }
  };
  const result = await ask();
  return isAbstract(result) ? ask(switchedOff('exact', ['xform.instantiate_arrays'])) : result;
}
