// Calls a library's functions at random, with fitting and unfitting arguments. It logs each call first, for the test to name if it dies.
import { openSync, writeFileSync } from 'node:fs';
import { type LibraryName, planFor } from '../../scripts/generator';
import { isInput } from '../../scripts/generator/plan';
import { seeded } from '../support/random';

const [library, seed, calls, log] = process.argv.slice(2);
const { below, pick } = seeded(Number(seed));
const plan = planFor(library as LibraryName);
const api = require(`z3-native/${library}`).load();

const script = '(declare-fun a () Bool)(declare-fun b () (_ BitVec 4))(assert (or a (= b #x1)))';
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
writeFileSync(log, '');
const descriptor = openSync('descriptor', 'w');
const pools = new Map<string, number[]>();
const poolOf = (type: string) => pools.get(type) ?? (pools.set(type, []).get(type) as number[]);

/** What random calls would rarely reach: a solver that has answered. */
const fixtures: Record<string, () => Record<string, number[]>> = {
  yices() {
    const [context_t, f] = [
      api.new_context(null),
      api.new_uninterpreted_term(api.function_type1(api.int_type(), api.bv_type(4))),
    ];
    api.assert_formula(context_t, api.eq(api.application1(f, api.zero()), api.bvconst_one(4)));
    api.check_contextSync(context_t, null);
    const model_t = api.get_model(context_t, 1);
    numbers.push(api.get_value(model_t, f));
    return { context_t: [context_t], model_t: [model_t], term_t: [f] };
  },
  mathsat() {
    const config = api.create_config();
    for (const option of ['model_generation', 'proof_generation']) api.set_option(config, option, 'true');
    const env = api.create_env(config);
    const formula = api.from_smtlib2(env, script);
    api.assert_formula(env, formula);
    if (below(2)) api.assert_formula(env, api.make_not(env, formula));
    api.solveSync(env);
    return { msat_env: [env], msat_term: [formula], msat_config: [config] };
  },
  cvc5() {
    const manager = api.term_manager_new();
    const solver = api.new(manager);
    for (const option of [
      'produce-models',
      pick(['sygus', 'produce-proofs', 'produce-interpolants', 'produce-abducts']),
    ])
      api.set_option(solver, option, 'true');
    api.set_option(solver, 'tlimit-per', '100');
    const formula = api.mk_const(manager, api.get_boolean_sort(manager), 'p');
    api.assert_formula(solver, below(2) ? formula : api.mk_false(manager));
    api.check_satSync(solver);
    return { Cvc5TermManager: [manager], Cvc5: [solver], Cvc5Term: [formula] };
  },
  bitwuzla() {
    const [manager, options] = [api.term_manager_new(), api.options_new()];
    for (const option of [1, 2, 3]) api.set_option(options, option, 1n);
    const solver = api.new(manager, options);
    const formula = api.mk_const(manager, api.mk_bool_sort(manager), 'p');
    api.assert(solver, below(2) ? formula : api.mk_false(manager));
    api.check_satSync(solver);
    return { BitwuzlaTermManager: [manager], Bitwuzla: [solver], BitwuzlaTerm: [formula], BitwuzlaOptions: [options] };
  },
};

function argument(param: any): unknown {
  if (param.role === 'inArray')
    return Array.from({ length: pick([0, 1, 1, 2, 2, 3]) }, () => argument({ ...param, role: 'in' }));
  if (param.kind) return pick(poolOf(below(100) ? param.type : pick([...pools.keys()])).slice(-40)) ?? null;
  if (param.category === 'enum') return pick(Object.values(plan.api.enums[param.type]));
  if (param.category === 'callback') return () => argument(plan.callbacks[param.callback].result);
  if (param.name === 'fd') return pick([descriptor, -1]);
  return { bool: below(2) === 0, string: pick(texts) }[param.category as string] ?? pick(numbers);
}

function collect(value: unknown, type: string) {
  for (const item of [value].flat()) if (typeof item === 'number') poolOf(type).push(item);
}

// Powers of powers outgrow any memory. For cvc5, see the limits in docs/low-level.md.
const unchecked =
  /^(exit|make_pow|mk_(var|param_sort|abstract_sort|unresolved_dt_sort)|declare_dt|dt_is_finite|\w*(synth|sygus|output)\w*)$/;
const functions = plan.functions.filter(({ name }) => name in api && !unchecked.test(name));
const succeeded = new Set<string>();
for (let call = 0; call < Number(calls); call++) {
  if (call % 4000 === 0) {
    pools.clear();
    for (const [type, handles] of Object.entries(fixtures[library]())) collect(handles, type);
  }
  const { name, params, result, override, action } = pick(functions);
  const makesOwner = plan.overrides.kinds[result.kind ?? '']?.context;
  if ((action === 'destroy' || action === 'release' || makesOwner) && below(8)) continue;
  const args = params.filter((param) => isInput(param) && param.type !== plan.overrides.instance).map(argument);
  writeFileSync(log, `${name}(${args.map((each) => JSON.stringify(`${each}`))})`.padEnd(400), { flag: 'r+' });
  try {
    const value = api[override.long ? `${name}Sync` : name](...args);
    succeeded.add(name);
    const outputs = [result, ...params.filter((param) => param.role.startsWith('out'))].filter(({ kind }) => kind);
    for (const output of makesOwner ? [] : outputs) collect(value?.[output.name] ?? value, output.type);
  } catch (error) {
    if (!/^(TypeError|RangeError|Z3Error|UnsupportedError)$/.test((error as Error).name)) throw error;
  }
}
writeFileSync(log, `${succeeded.size / functions.length}`);
