// Calls functions with every sort of argument: sweep-child.ts FIRST STEP SEED. It prints each
// function's name before it starts on it, and a line for each invalid argument that was accepted.
import { openSync, writeSync } from 'node:fs';
import { init } from 'z3-native';
import { Z3 as strict } from 'z3-native/z3';
import { planFor } from '../../scripts/generator';
import { type BoundFunction, type BoundValue, isInput } from '../../scripts/generator/plan';
import { seeded } from '../support/random';
import { fixture } from './sweep-fixture';

const MAX_CALLS = Number(process.env.SWEEP_CALLS ?? 400);
const [first, step, seed] = process.argv.slice(2).map(Number);
const plan = planFor('z3');
/** Holds the positions, in their pools, of the arguments of the current call. */
const trace = openSync('trace', 'w');
process.removeAllListeners('warning');

const junk = [undefined, Symbol('junk'), {}, Number.NaN, 0.5, -(2 ** 70), 2n ** 70n, () => 1];

/** Values that no parameter of this type may accept. */
function invalid(param: BoundValue, stale: unknown, foreign: unknown, wrongKind: unknown): unknown[] {
  const values: Record<string, unknown[]> = {
    handle: [
      ...junk,
      1,
      -1,
      '1',
      2 ** 28 + 0.5,
      2 ** 52,
      stale,
      foreign,
      wrongKind,
      ...(param.nullable ? [] : [null, 0]),
    ],
    float: [undefined, null, '1', 1n, {}],
    double: [undefined, null, '1', 1n, {}],
    string: [...junk, 1],
    callback: [undefined, null, 1, {}],
  };
  return (values[param.category] ?? [...junk, null, '1']).filter((value) => value !== 'none');
}

async function sweep(Z3: any, bound: BoundFunction, index: number) {
  const random = seeded(index + 1000 * seed);
  const inputs = bound.params.filter(isInput);
  const [dead, other] = [fixture(Z3), fixture(Z3)];
  let live = fixture(Z3);
  const poolOf = (param: BoundValue, from = live): unknown[] => {
    if (param.category === 'enum') return Object.values(plan.api.enums[param.type]);
    if (param.name === bound.override.target) return [from.c, other.c];
    return [...from.pool(param.kind ?? param.category), ...(param.nullable ? [null] : [])];
  };
  // `init()` takes some loose arguments on purpose, so it is the strict table that must refuse all invalid ones.
  const call = async (args: unknown[], picks: unknown, table: any = Z3) => {
    writeSync(trace, `${bound.name} ${JSON.stringify(picks)}`.padEnd(200), 0);
    const result = await table[bound.name](...args);
    if (bound.action === 'destroy') live = fixture(Z3);
    return result;
  };

  // Valid arguments: every combination, or a sample that favours equal positions and so equal sorts.
  const sizes = inputs.map((param) => (param.role === 'inArray' ? MAX_CALLS : poolOf(param).length));
  const combinations = sizes.reduce((product, size) => product * size, 1);
  for (let n = 0; n < Math.min(combinations, MAX_CALLS); n++) {
    let rest = n;
    const [favourite, length] = [random.below(1000), random.below(4)];
    const sample = () => (random.below(3) ? favourite : random.below(1000));
    const picks = inputs.map((param, i) => {
      const size = poolOf(param).length;
      if (param.role === 'inArray') return Array.from({ length }, () => sample() % size);
      const pick = (combinations <= MAX_CALLS ? rest : sample()) % size;
      rest = Math.floor(rest / sizes[i]);
      return pick;
    });
    const args = inputs.map((param, i) =>
      Array.isArray(picks[i]) ? picks[i].map((k) => poolOf(param)[k]) : poolOf(param)[picks[i]],
    );
    try {
      const result = await call(args, picks);
      // What Z3 has built must also be safe to use.
      const ast = result?.rv ?? result;
      if (ast && !bound.override.target && /^Z3_(sort|func_decl)$|^expression$/.test(bound.result.kind ?? ''))
        Z3.ast_to_string(live.c, ast);
      if (ast && !bound.override.target && bound.result.kind === 'expression') Z3.simplifySync(live.c, ast);
    } catch (error) {
      if (!(error instanceof Error)) throw error;
    }
  }

  // One invalid argument at a time.
  Z3.del_context(live.c);
  live = fixture(Z3);
  const isOwned = (param: BoundValue) => param.kind && !plan.overrides.kinds[param.kind].shared;
  const stale = inputs.map((param) => (isOwned(param) ? poolOf(param, dead)[0] : 'none'));
  Z3.del_context(dead.c);
  for (const [position, param] of inputs.entries()) {
    const mayBeForeign = !isOwned(param) || param.kind === 'Z3_context' || param.kind === 'Z3_stats';
    const wrongKind = live.pool(param.kind === 'Z3_probe' ? 'Z3_params' : 'Z3_probe')[0];
    const values = invalid(param, stale[position], mayBeForeign ? 'none' : poolOf(param, other)[0], wrongKind);
    for (const value of param.role === 'inArray' ? [...junk, ...values.map((element) => [element])] : values) {
      const args = inputs
        .map((each) => (each.role === 'inArray' ? [poolOf(each)[0]] : poolOf(each)[0]))
        .with(position, value);
      const error = await call(args, 'invalid', strict).then(
        () => undefined,
        (thrown) => thrown,
      );
      const isClear =
        (error instanceof TypeError || error instanceof RangeError) && error.message.startsWith(`${bound.name}: `);
      if (!isClear && bound.params.every(({ kind }) => kind !== 'Z3_solver_callback')) {
        writeSync(1, `\n! ${bound.name} took ${String(value)} for ${param.name}: ${error}\n`);
      }
    }
  }
  for (const { c } of [live, other]) Z3.del_context(c);
}

init().then(async ({ Z3 }) => {
  for (let index = first; index < plan.functions.length; index += step) {
    writeSync(1, `\n${index} ${plan.functions[index].name}\n`);
    // Those with a signature of their own serve the high level, and users do not get them.
    if (!plan.functions[index].override.signature) await sweep(Z3, plan.functions[index], index);
    Z3.close_log();
    Z3.global_param_reset_all();
  }
  writeSync(1, 'done\n');
});
