import { expect, test } from 'vitest';
import { createContext } from 'z3-native';
import { seeded } from '../../support/random';

const ctx = createContext();
const { Int, Bool, BitVec, And, Implies, Fixedpoint, prove } = ctx;
const [int, bool] = [Int.sort(), Bool.sort()];
const [x, y, i, n] = Int.consts('x y i n');

/** x counts up from 0 while y adds 2. */
function counter() {
  const reach = ctx.Function.declare('reach', int, int, bool);
  const rules = new Fixedpoint();
  rules.registerRelation(reach);
  rules.declareVar(x, y);
  rules.addRule(reach.call(0, 0), 'start');
  rules.addRule(Implies(reach.call(x, y), reach.call(x.add(1), y.add(2))), 'step');
  return { rules, reach };
}

test('a safe system gives an invariant that is inductive', async () => {
  const { rules, reach } = counter();
  const result: any = await rules.verify(And(reach.call(x, y), y.lt(x)));
  expect(result.status).toBe('safe');
  const holds = (...args) => result.invariant(reach, ...args);
  for (const claim of [holds(0, 0), Implies(holds(x, y), holds(x.add(1), y.add(2))), Implies(holds(x, y), y.ge(x))])
    expect((await prove(claim)).status).toBe('valid');
});

test('an unsafe system gives the trace', async () => {
  const { rules, reach } = counter();
  const bad = And(reach.call(x, y), y.eq(6));
  const result: any = await rules.verify(bad);
  expect([result.status, ...result.trace.map(({ values }) => values.join())]).toEqual([
    'unsafe',
    '0,0',
    '1,2',
    '2,4',
    '3,6',
  ]);

  rules.set('engine', 'spacer');
  expect(await rules.query(bad)).toBe('sat');
  expect(`${rules.getGroundSatAnswer()}`).toContain('(reach 2 4)');
  expect(rules.getRuleNamesAlongTrace()).toEqual(expect.arrayContaining(['start', 'step']));
  expect(rules.getRulesAlongTrace().length()).toBeGreaterThan(1);
  expect(await rules.queryFromLevel(And(reach.call(x, y), y.lt(0)), 1)).toBe('unsat');
  expect([rules.getNumLevels(reach) > 0, ctx.isBool(rules.getCoverDelta(-1, reach))]).toEqual([true, true]);
});

test('a quantified array invariant, with xform.instantiate_arrays', async () => {
  const cells = ctx.Array.const('cells', int, int);
  const loop = ctx.Function.declare('loop', cells.sort, int, int, bool);
  const rules = new Fixedpoint();
  rules.set({ 'xform.instantiate_arrays': true, 'xform.instantiate_arrays.enforce': true, 'spacer.global': true });
  rules.registerRelation(loop);
  rules.declareVar(cells, i, n, x);
  rules.addRule(loop.call(cells, 0, n));
  rules.addRule(Implies(And(loop.call(cells, i, n), i.lt(n)), loop.call(cells.store(i, 42), i.add(1), n)));
  const wrongCell = (below) => And(loop.call(cells, i, n), i.ge(n), x.ge(0), x.lt(below), cells.select(x).neq(42));
  const result: any = await rules.verify(wrongCell(n));
  expect(result.status).toBe('safe');
  const holds = (...args) => result.invariant(loop, ...args);
  expect(ctx.isQuantifier(holds(cells, i, n))).toBe(true);
  const claims = [
    holds(cells, 0, n),
    Implies(holds(cells, i, n), holds(cells.store(i, 42), i.add(1), n)),
    Implies(And(holds(cells, i, n), x.ge(0), x.lt(i)), cells.select(x).eq(42)),
  ];
  for (const claim of claims) expect((await prove(claim)).status).toBe('valid');
  const { trace }: any = await rules.verify(wrongCell(n.add(1)));
  expect(trace.map(({ relation }) => relation.name())).toContain('loop');
});

test('Datalog computes a transitive closure', async () => {
  const node = BitVec.sort(3);
  const [edge, path] = ['edge', 'path'].map((name) => ctx.Function.declare(name, node, node, bool));
  const [a, b, c] = BitVec.consts('a b c', 3);
  const rules = new Fixedpoint();
  rules.set('engine', 'datalog');
  rules.registerRelation(edge, path);
  rules.declareVar(a, b, c);
  rules.addRule(Implies(edge.call(a, b), path.call(a, b)));
  rules.addRule(Implies(And(path.call(a, b), edge.call(b, c)), path.call(a, c)));
  rules.addFact(edge, 1, 2);
  rules.addFact(edge, 2, 3);
  expect([await rules.query(path.call(1, 3)), await rules.query(path.call(3, 1))]).toEqual(['sat', 'unsat']);
  rules.addFact(edge, 3, 1);
  expect([await rules.query(path.call(3, 1)), await rules.queryRelations(path)]).toEqual(['sat', 'sat']);
  expect(ctx.isBool(rules.getAnswer())).toBe(true);
});

test('rules go to text and back', async () => {
  const { rules, reach } = counter();
  const copy = new Fixedpoint();
  copy.fromString(rules.toSmtlib2());
  copy.declareVar(x);
  expect([await copy.query(reach.call(2, 4)), await copy.query(And(reach.call(x, 4), x.gt(4)))]).toEqual([
    'sat',
    'unsat',
  ]);
  const script = new Fixedpoint();
  const queries = script.fromString(
    '(declare-rel r (Int)) (declare-rel bad ()) (declare-var v Int) (rule (r 1)) (rule (=> (and (r v) (> v 1)) bad)) (query bad)',
  );
  expect(await script.query(queries.get(0))).toBe('unsat');
});

test('a query stops at its timeout or signal', async () => {
  const { rules, reach } = counter();
  const far = And(reach.call(x, y), x.eq(10n ** 9n));
  expect(await rules.verify(far, { timeout: 50 })).toEqual({ status: 'unknown', reason: 'timeout' });
  await expect(rules.query(far, { signal: AbortSignal.timeout(50) })).rejects.toMatchObject({ name: 'TimeoutError' });
  expect(await rules.query(reach.call(1, 2))).toBe('sat');
});

test('verify asks Spacer whatever the parameters, and speaks of the relations as they were given', async () => {
  const byte = BitVec.const('byte', 8);
  for (const parameters of [{ engine: 'datalog' }, { 'xform.inline_eager': true }, { 'xform.bit_blast': true }]) {
    const [start, seen] = ['start', 'query!0'].map((name) => ctx.Function.declare(name, byte.sort, bool));
    const rules = new Fixedpoint();
    rules.set(parameters as any);
    rules.registerRelation(start, seen);
    rules.declareVar(byte);
    rules.addFact(start, 1);
    rules.addRule(Implies(start.call(byte), seen.call(byte)));
    const safe: any = await rules.verify(seen.call(9));
    for (const relation of [start, seen]) expect((await prove(safe.invariant(relation, 9).not())).status).toBe('valid');
    const unsafe: any = await rules.verify(seen.call(1));
    expect(unsafe.trace.map(({ fact }) => `${fact}`)).toEqual(['(start #x01)', '(query!0 #x01)']);
  }
});

test.each(['bmc', 'qbmc'])('verify asks Spacer about all rules of an object that has kept %s', async (engine) => {
  const { Z3 } = await import('z3-native/z3');
  const { rules, reach } = counter();
  rules.set('engine', engine);
  const extra = ctx.Function.declare('extra', int, bool);
  const addRule = (rule) => Z3.fixedpoint_add_rule(ctx.ptr, rules.ptr, rule.ast, Z3.mk_string_symbol(ctx.ptr, ''));
  Z3.fixedpoint_register_relation(ctx.ptr, rules.ptr, extra.ptr);
  addRule(extra.call(7));
  expect(await rules.query(reach.call(1, 2))).toBe('sat');
  addRule(ctx.ForAll([x], Implies(extra.call(x), reach.call(x, x))));

  const bad = And(reach.call(x, y), y.lt(x));
  const safe: any = await rules.verify(bad);
  rules.addRule(reach.call(1, 0));
  const unsafe = await rules.verify(bad);
  expect([safe.status, unsafe.status]).toEqual(['safe', 'unsafe']);
  expect((await prove(Implies(safe.invariant(reach, x, y), y.ge(x)))).status).toBe('valid');
  const { trace }: any = await rules.verify(reach.call(7, 7));
  expect(trace.map(({ fact }) => `${fact}`)).toEqual(['(extra 7)', '(reach 7 7)']);
  expect(await rules.query(reach.call(2, 4))).toBe('sat');
});

test('after .ptr, verify works before any query, and is refused once Datalog has the facts', async () => {
  const seen = ctx.Function.declare('seen', BitVec.sort(3), bool);
  const [fresh, queried] = [new Fixedpoint(), new Fixedpoint()];
  for (const rules of [fresh, queried]) {
    rules.set('engine', 'datalog');
    rules.addFact(seen, 1);
    void rules.ptr;
  }
  expect((await fresh.verify(seen.call(2))).status).toBe('safe');
  expect(await queried.query(seen.call(1))).toBe('sat');
  await expect(queried.verify(seen.call(2))).rejects.toThrow(/kept datalog/);
  expect(await queried.query(seen.call(2))).toBe('unsat');
});

test("Datalog's explanations, which can crash Z3, are refused at every level", async () => {
  const { Z3 } = await import('z3-native/z3');
  const name = 'datalog.generate_explanations';
  const routes = [
    () => new Fixedpoint().set(name, true),
    () => Z3.global_param_set(`fp.${name}`, 'true'),
    () => Z3.params_set_bool(ctx.ptr, Z3.mk_params(ctx.ptr), Z3.mk_string_symbol(ctx.ptr, name), true),
  ];
  for (const route of routes) expect(route).toThrow(/end the process/);
});

test('on random rules, invariants are inductive and exclude the bad states, and traces are derivations', async () => {
  const counts = { safe: 0, unsafe: 0, unknown: 0 };
  for (let seed = 0; seed < 150; seed++) {
    const { below, pick } = seeded(seed + 1000 * Number(process.env.SEED ?? 1));
    const relations = ['p', 'q', 'r', 's'].map((name, k) =>
      ctx.Function.declare(name, ...([int, int].slice(0, k % 3) as [any]), bool),
    );
    const atom = () => {
      const relation = pick(relations);
      return { relation, args: Array.from({ length: relation.arity() }, () => pick([x, y, x, Int.val(below(3))])) };
    };
    const clause = (size: number) => ({
      body: Array.from({ length: size }, atom),
      guard: pick([x.lt(y), x.eq(1), x.neq(y), Bool.val(true)]),
    });
    const clauses = Array.from({ length: 1 + below(5) }, () => ({ ...clause(below(3)), head: atom() }));
    const goal = clause(1 + below(2));
    const premise = ({ body, guard }: typeof goal, holds: (atom: any) => any) => And(guard, ...body.map(holds));
    const stated = ({ relation, args }: any) => relation.call(...args);
    const rules = new Fixedpoint();
    rules.registerRelation(...relations);
    rules.declareVar(x, y);
    for (const each of clauses) rules.addRule(Implies(premise(each, stated), stated(each.head)));
    const result = await rules.verify(premise(goal, stated));
    counts[result.status]++;
    if (result.status === 'safe') {
      const holds = ({ relation, args }: any) => result.invariant(relation, ...args);
      const claims = [
        premise(goal, holds).not(),
        ...clauses.map((each) => Implies(premise(each, holds), holds(each.head))),
      ];
      expect((await prove(And(claims))).status, `${rules} ${premise(goal, stated)}`).toBe('valid');
    } else if (result.status === 'unsafe') {
      const among = (steps: typeof result.trace) => (each: any) =>
        ctx.Or(
          steps
            .filter(({ relation }) => relation.eqIdentity(each.relation))
            .map(({ values }) => And(each.args.map((arg: any, k: number) => arg.eq(values[k])))),
        );
      const needed = result.trace.map((step, k) =>
        ctx.Or(clauses.map((each) => And(premise(each, among(result.trace.slice(0, k))), among([step])(each.head)))),
      );
      for (const formula of [...needed, premise(goal, among(result.trace))])
        expect(
          await ctx.solve(formula),
          `${rules} ${premise(goal, stated)} ${result.trace.map(({ fact }) => fact)}`,
        ).not.toBe('unsat');
    }
  }
  expect([counts.safe > 20, counts.unsafe > 20, counts.unknown]).toEqual([true, true, 0]);
});

test('a rule may bind some variables itself and leave others to declareVar', async () => {
  const above = ctx.Function.declare('above', int, int, bool);
  const rules = new Fixedpoint();
  rules.registerRelation(above);
  rules.declareVar(x);
  rules.addRule(ctx.ForAll([y, n], Implies(And(y.gt(n), n.gt(x)), above.call(y, x))));
  expect([await rules.query(above.call(2, 0)), await rules.query(above.call(1, 0))]).toEqual(['sat', 'unsat']);
  for (const engine of ['tab', 'clp']) expect(() => rules.set('engine', engine)).toThrow(/not allowed/);
});
