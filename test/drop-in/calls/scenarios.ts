/** Calls whose effect shows only after a check, or after other calls. */

const lines = (text: string) => text.trim().split(/\s*\n\s*/);

const solvers = ['new Solver()', 'new Optimize()'];

const values = [
  '-1',
  '0',
  '5000',
  '5000.5',
  '2 ** 32',
  '2 ** 32 + 5000',
  'Infinity',
  'NaN',
  '5000n',
  "'5000'",
  'true',
  "'true'",
  'null',
  'undefined',
];

const settings = [
  ...['timeout', 'rlimit', 'random_seed', 'smt.random_seed', 'unsat_core', 'max_conflicts', 'restart_factor'].flatMap(
    (name) => values.map((value) => `'${name}', ${value}`),
  ),
  ...lines(`
    ':timeout', 5000
    'TIMEOUT', 5000
    'random-seed', 1
    'sat.random_seed', 1
    'smt.arith.random_initial_value', true
    'smt.string_solver', 'seq'
    'smt.core.minimize', true
    'model', true
    'model.completion', true
    'model_validate', true
    'produce-models', true
    'proof', false
    'auto_config', false
    'logic', 'QF_LIA'
    'priority', 'pareto'
    'opt.priority', 'box'
    'maxsat_engine', 'maxres'
    'pp.decimal', true
    'parallel.enable', false
    'memory_max_size', 1000
    'max_memory', 1000
    'verbose', 0
    'timeuot', 5000
  `),
];

const texts = lines(`
  (declare-const n Int) (assert (> n 3)) (minimize n) (assert (< n 5)) (check-sat) (get-objectives)
  (declare-const n Int) (assert (> n 3)) (maximize (- n)) (check-sat) (get-model) (exit)
  (declare-const n Int) (assert (> n 3)) (assert-soft (< n 0) :weight 2 :id wish)
  (set-option :opt.priority box) (declare-const n Int) (assert (> n 3)) (minimize n)
  (set-option :produce-models true) (set-logic ALL) (declare-const n Int) (assert (> n 3)) (get-value (n))
  (set-option :timeout 5000) (set-info :status sat) (declare-const n Int) (assert (! (> n 3) :named large))
  (set-option :no-such-option 1) (declare-const n Int) (assert (> n 3))
  (set-logic NO_SUCH_LOGIC) (declare-const n Int) (assert (> n 3))
  (declare-const n Int) (push) (assert (< n 0)) (pop) (assert (> n 3))
  (declare-const n Int) (assert (> n 3)) (push) (assert (< n 0))
  (declare-const n Int) (assert (> n 3)) (check-sat-using smt) (echo "done") (simplify (+ n 0)) (eval n) (apply simplify)
  (declare-const n Int) (assert (= (^ n 2) 9)) (assert (= (div (^ n 2) 2) 4))
  (declare-const n Int) (assert (= n 3)) (assert (= (/ (^ n 2) 2) 4.5))
  (declare-const n Int) (assert (= n (- 1))) (assert (> (^ 2 n) 0))
  (declare-const t Real) (assert (= (mod t 2) 1))
  (declare-const n Int) (assert (> n -3)) (assert (> n 2.5))
  (declare-const n Int) (declare-const n Int) (assert (> n 3))
  (declare-const n Int) (no-such-command n) (assert (> n 3))
  (declare-const n Int) (assert (> n 3)) (reset) (assert false)
  (declare-rel reach (Int)) (declare-var n Int) (rule (reach 0)) (assert false)
  (assert (> i 3))
  ; nothing
`);

export const scenarios = [
  ...solvers.flatMap((solver) => [
    ...settings.map((setting) => `after(${solver}, (it) => (it.set(${setting}), it.add(p), it.check()))`),
    ...texts.map((text) => `after(${solver}, (it) => (it.fromString(${JSON.stringify(text)}), it.check()))`),
    ...['true', 'p, q', '[p, q]', 'vector(p, q)', 'p.and(q)', 'i.gt(0)', 'undefined', 'null', '[]'].map(
      (assumptions) => `filled(${solver}, q.not()).check(${assumptions})`,
    ),
    ...lines(`
      it.model().eval(i)
      it.model().get(j)
      it.model().get(g)
      it.model().get(i.add(1))
      it.model().get(U)
      it.model().eval(2)
      it.model().eval(j, 1)
      it.model().eval(i.pow(2))
      it.model().eval(i.pow(-1))
      it.model().eval(r.mod(2), true)
      it.unsatCore()
      it.reasonUnknown()
      (it.add(q), it.model().eval(i))
      (it.push(), it.model().eval(i))
      (it.push(), it.pop(), it.model().eval(i))
      (it.release(), it.release())
      after(it.model(), (found) => (it.release(), found.eval(i)))
      after(it.model(), (found) => (found.release(), it.model().eval(i)))
      (it.add(false), it.check().then(() => it.reasonUnknown()))
      (it.add(false), it.check().then(() => it.model().eval(i)))
      (it.addAndTrack(i.eq(4), p.not()), it.check())
      (it.addAndTrack(i.eq(4), 'same'), it.addAndTrack(q, 'same'), it.check())
      (it.setInitialValue(i, Int.val(2)), it.check())
      (it.setInitialValue(i, j.add(1)), it.check())
    `).map((use) => `checked(filled(${solver}, i.eq(3))).then((it) => ${use})`),
    `${solver}.model().length()`,
    `${solver}.unsatCore()`,
  ]),
  ...texts.map((text) => `ast_from_string(${JSON.stringify(text)})`),
  ...values.map((value) => `With('simplify', { max_steps: ${value} }).apply(p.and(p)).then((it) => it.getSubgoal(0))`),
  ...values.map((value) => `With('simplify', { som: ${value} }).apply(p.and(p)).then((it) => it.getSubgoal(0))`),
  ...values.map(
    (value) =>
      `after(new Fixedpoint(), (it) => (it.set('timeout', ${value}), it.registerRelation(edge), it.query(edge.call(1, 2))))`,
  ),
  ...['i', 'r', 'b', 'p', 'i.pow(2)', '3', 'If(p, 1, 0)'].map(
    (goal) =>
      `after(filled(new Optimize(), i.eq(2), r.eq(2), b.ult(3)), async (it) => (it.maximize(${goal}), await it.check(), [it.getLower(0), it.getUpper('0')]))`,
  ),
  ...['2', '-2', '0', '2.5', "'2'", "'1/2'", "' 2 '", '2n', 'Int.val(2)', 'Real.val(2)', 'undefined'].map(
    (weight) =>
      `after(filled(new Optimize(), p.not()), async (it) => (it.addSoft(p, ${weight}), await it.check(), it.getLower(0).toString()))`,
  ),
  ...lines(`
    solve()
    after(filled(new Solver(), i.gt(3)), (it) => (it.setInitialValue(i, Int.val(42)), checked(it))).then((it) => it.model().eval(i))
    filled(new Solver(), p).translate(ctx).check()
    after(new Solver(), (it) => (it.addSimplifier(new Simplifier('solve-eqs')), filled(it, p).check()))
    solve(true, [p])
    solve(i.mul(i).eq(2))
    solve(r.mul(r).eq(2), r.gt(0)).then((it) => [isRealVal, isArith, isReal, isConst, isApp].map((is) => is(it.eval(r))))
    solve(r.mul(r).eq(2), r.gt(0)).then((it) => it.eval(r).asDecimal(3))
    solve(a.select(1).eq(2)).then((it) => isFuncInterp(it.get(a)))
    solve(set.contains(1)).then((it) => isArray(it.eval(set)))
    after(Float.const('quad', Float.sort128()), (x) => solve(x.eq(Float.val(1, x.sort).div(rm, 3))).then((it) => it.eval(x).value()))
    simplify(i.add(0))
    simplify(2)
    simplify(i.add(0), true)
    simplify(Int.val(3).pow(2))
    simplify(Int.val(2).pow(-1))
    simplify(Int.val(0).pow(0)).then(isReal)
    simplify(Int.val(4).pow(0.5))
    simplify(Real.val(7).mod(Real.val(2.5)))
    polynomialSubresultants(r.mul(r).sub(2), r.sub(1), r).then((it) => it.length())
    new Tactic('simplify').apply(true).then((it) => it.length())
    new Tactic('simplify').apply(p).then((it) => [it[0], it.getSubgoal('0')])
    after(new Tactic('smt').solver(), (it) => (it.set('timeout', -1), it.add(p), it.check()))
    after(filled(new Solver(), p.implies(q)), (it) => it.getConsequences([p], [q]))
    after(filled(new Solver(), p.implies(q)), (it) => it.getConsequences(vector(p), vector(q)))
    after(filled(new Solver(), p), (it) => (it.reset(), it.pop(0), it.check()))
    new Solver(null).check()
    new Solver('').check()
    new Solver('qf_lia').check()
    new Solver('NO_SUCH_LOGIC').check()
    Datatype(unique()).declare('twice').declare('twice').create().numConstructors()
    Datatype(unique()).declare('pair', ['same', int], ['same', int]).create().numConstructors()
    Datatype(unique()).declare('named', ['name', int], ['kind', int]).create().name.arity()
    Datatype(unique()).declare('sexpr').declare('id').declare('cast').create().id.sort.numConstructors()
    Datatype(unique()).declare('one', ['ptr', int]).create().ptr.arity()
    [1, 2].map(() => Datatype('Again').declare('once').create()).reduce((x, y) => x.once.eq(y.once))
    after(RecFunc.declare(unique(), int, int), (it) => (RecFunc.addDefinition(it, [i], i.add(j)), solve(it.call(1).eq(2), j.eq(5))))
    after(RecFunc.declare(unique(), int, real), (it) => (RecFunc.addDefinition(it, [i], i.pow(2)), solve(it.call(3).neq(9))))
    after(new Fixedpoint(), (it) => (it.registerRelation(edge), it.addFact(edge, 1, 2), it.query(edge.call(1, 2))))
    after(new Fixedpoint(), (it) => (it.registerRelation(h), it.addFact(h, 300), it.query(h.call(44))))
    after(new Fixedpoint(), (it) => (it.set('engine', 'spacer'), it.registerRelation(edge), it.addRule(edge.call(1, 2), ''), it.queryRelations(edge)))
    [Number(Int.val(2)), Number(Real.val(2)), parseInt(Int.val(2)), Int.val(2) + 1, Int.val(2) * 2, Int.val(2) == 2]
    Number(i)
    [i + '', JSON.stringify(typeof i), i == j, [j, i].sort()]
    String.val('\\\\u{41}').length().eq(1)
    [p, q].map(Not)
    ['x', 'y'].map(Int.const)
    [1, 2].map(Int.val)
    [i, j].reduce(Sum)
    [p, q].reduce(And)
    Int.const('x', 32)
    Bool.const('x', bool)
    Int.val(1, 32)
    Real.val(1, 3)
    BitVec.sort(8).subsort(w.sort)
    api.Context().Int.const('x').toString()
    api.Context(1).Int.const('x').toString()
    api.Context('other', null).Int.const('x').toString()
    api.Context('other', { timeout: -1, model: 'true', threads: 1 }).Int.const('x').toString()
    (api.setParam('smt.random_seed', '0'), api.getParam('smt.random_seed'))
    (api.setParam({ 'pp.decimal': false }), api.getParam('pp.decimal'))
    api.setParam('no_such_parameter', 1)
    api.setParam('pp.max_width', 'wide')
    api.getParam('no_such_parameter')
    api.setParam('timeout', -1)
    api.setParam('timeout', undefined)
    api.resetParams()
    printed(api.Z3.mk_bv2int(ctx.ptr, b.ptr))
    printed(api.Z3.mk_bvadd_no_overflow(ctx.ptr, b.ptr, b.ptr, 1))
    printed(api.Z3.mk_int(ctx.ptr, '3', int.ptr))
    printed(api.Z3.mk_int(ctx.ptr, 2 ** 31, int.ptr))
    printed(api.Z3.mk_unsigned_int(ctx.ptr, -1, byte.ptr))
    printed(api.Z3.mk_unsigned_int64(ctx.ptr, -1n, byte.ptr))
    printed(api.Z3.model_eval(ctx.ptr, model.ptr, i.ptr))
    after(new Params(), (it) => (api.Z3.params_set_uint(ctx.ptr, it.ptr, api.Z3.mk_string_symbol(ctx.ptr, 'timeout'), -1), it.toString()))
  `),
];
