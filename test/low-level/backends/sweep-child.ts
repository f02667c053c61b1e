// Calls a library's functions at random, with fitting and unfitting arguments. It logs each call first, for the test to name if it dies.
import { openSync, writeFileSync, writeSync } from 'node:fs';
import type { LibraryName } from 'z3-native';
import { planFor } from '../../../scripts/generator';
import { isInput } from '../../../scripts/generator/plan';
import { seeded } from '../../support/random';
import { fixtures, limitCvc5, script } from './sweep-fixtures';

const [library, seed, calls, log] = process.argv.slice(2);
const random = seeded(Number(seed));
const { below, pick } = random;
const plan = planFor(library as LibraryName);
const api = require(`z3-native/${library}`).load();

const texts = [
  '',
  'x',
  'y',
  '0',
  '1',
  '-3',
  '1/2',
  '1/0',
  '0101',
  'true',
  'smt2',
  'QF_BV',
  'ALL',
  '(',
  'a',
  script,
  `${script}(check-sat)`,
];
const numbers = [0, 0, 1, 1, 2, 2, 3, 4, 4, 5, 8, 10, 16, 33, 500];
const logged = openSync(log, 'w');
const descriptor = openSync('descriptor', 'w');
const pools = new Map<string, number[]>();
let fixture: Record<string, number[]> = {};
const poolOf = (type: string) => pools.get(type) ?? (pools.set(type, []).get(type) as number[]);

function argument(param: any): unknown {
  if (param.role === 'inArray')
    return Array.from({ length: pick([0, 1, 1, 2, 2, 3]) }, () => argument({ ...param, role: 'in' }));
  if (param.kind) {
    const type = below(100) ? param.type : pick([...pools.keys()]);
    return pick((below(3) === 0 && fixture[type]) || poolOf(type).slice(-40)) ?? null;
  }
  if (param.category === 'enum') return pick(Object.values(plan.api.enums[param.type]));
  if (param.category === 'callback') return () => argument(plan.callbacks[param.callback].result);
  if (param.name === 'fd') return pick([descriptor, -1]);
  return { bool: below(2) === 0, string: pick(texts) }[param.category as string] ?? pick(numbers);
}

function collect(value: unknown, type: string) {
  for (const item of [value].flat()) if (typeof item === 'number') poolOf(type).push(item);
}

/** A random search may be hard, so it is stopped after a while. */
async function search(name: string, args: unknown[]): Promise<unknown> {
  const searcher = args[name === 'cmd_invoke' ? 1 : 0];
  const stop = () => (api.interrupt ?? api.stop_search)(searcher);
  const timer = /^(check_formula|parser_parse)/.test(name) ? undefined : setTimeout(stop, 300);
  try {
    return await api[name](...args);
  } finally {
    clearTimeout(timer);
  }
}

async function sweep(): Promise<void> {
  // Powers of powers outgrow any memory.
  const functions = plan.functions.filter(({ name }) => name in api && !/^(exit|make_pow)$/.test(name));
  const succeeded = new Set<string>();
  for (let call = 0; call < Number(calls); call++) {
    if (call % 4000 === 0) {
      pools.clear();
      const { numbers: more = [], ...handles } = fixtures[library](api, random);
      numbers.push(...more);
      fixture = handles;
      for (const [type, each] of Object.entries(fixture)) collect(each, type);
    }
    const { name, params, result, override, action } = pick(functions);
    const makesOwner = plan.overrides.kinds[result.kind ?? '']?.context;
    if ((action === 'destroy' || action === 'release' || makesOwner) && below(8)) continue;
    const args = params.filter((param) => isInput(param) && param.type !== plan.overrides.instance).map(argument);
    writeSync(logged, `${name}(${args.map((each) => JSON.stringify(`${each}`))})`.padEnd(400), 0);
    try {
      const value = override.long ? await search(name, args) : api[name](...args);
      succeeded.add(name);
      if (result.type === 'Cvc5' && name === 'new') limitCvc5(api, value);
      const outputs = [result, ...params.filter((param) => param.role.startsWith('out'))].filter(({ kind }) => kind);
      for (const output of makesOwner ? [] : outputs) collect(value?.[output.name] ?? value, output.type);
    } catch (error) {
      if (!/^(TypeError|RangeError|Z3Error|UnsupportedError)$/.test((error as Error).name)) throw error;
    }
  }
  writeFileSync(log, `${succeeded.size / functions.length}`);
}

// Most calls fail, and their stacks would take most of the time.
Error.stackTraceLimit = 0;
void sweep();
