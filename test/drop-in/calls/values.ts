/** What the calls are made of, as source text that runs on either package. */

/** Names for the calls to use, beside the members of the context. */
export const fixtures = `
  const [int, real, bool, byte, single] = [Int.sort(), Real.sort(), Bool.sort(), BitVec.sort(8), Float.sort32()];
  const [i, j] = Int.consts('i j'), r = Real.const('r'), [p, q] = Bool.consts('p q');
  const b = BitVec.const('b', 8), w = BitVec.const('w', 16), z = Float.const('z', single), rm = FloatRM.RNE();
  const s = String.const('s'), re = Re.toRe('a'), list = Const('list', Seq.sort(int));
  const a = Array.const('a', int, int), bytes = Array.const('bytes', byte, byte), reals = Array.const('reals', real, real);
  const set = Set.const('set', int), finite = FiniteSet.const('finite', int);
  const U = Sort.declare('U'), u = Const('u', U);
  const Box = Datatype('Box').declare('empty').declare('full', ['content', int]).create(), box = Const('box', Box);
  const f = Function.declare('f', int, int), g = Function.declare('g', real, real), h = Function.declare('h', byte, bool);
  const edge = Function.declare('edge', int, int, bool), onText = Function.declare('onText', s.sort, bool, int);
  const all = ForAll([i], f.call(i).gt(0)), square = Lambda([i], i.mul(i));
  const fold = Lambda([i, j], i.add(j)), foldi = Lambda([Int.const('k'), i, j], i.add(j));
  const filled = (object, ...formulas) => (object.add(...formulas), object);
  const checked = async (solver) => (await solver.check(), solver);
  const solved = await checked(filled(new Solver(), i.eq(3), r.eq(0.5), p, f.call(1).eq(2), f.call(2).eq(5), f.call(4).eq(7), u.neq(Const('v', U))));
  const model = solved.model();
  const vector = (...items) => items.reduce((made, item) => (made.push(item), made), new AstVector());
  const map = () => { const made = new AstMap(); made.set(i, Int.const('value')); return made; };
  const goal = () => filled(new Goal(), p.or(q));
  const applied = await new Tactic('simplify').apply(goal());
  const witnesses = [[3, -2, 7.5, 200], [-4, 3, -0.25, 5]].map(([first, second, fraction, bits], index) => {
    const made = new Model();
    const values = [[i, Int.val(first)], [j, Int.val(second)], [r, Real.val(fraction)], [b, BitVec.val(bits, 8)]];
    for (const [unknown, value] of [...values, [p, Bool.val(index === 0)]]) made.updateValue(unknown, value);
    made.addFuncInterp(f, first);
    return made;
  });
  const printed = (handle) => api.Z3.ast_to_string(ctx.ptr, handle);
  const after = (made, use) => use(made);
  let count = 0;
  const unique = () => 'name' + count++;
`;

const list = (text: string) => text.trim().split(/\s*(?:\n| {2,})\s*/);

/** One term of every kind. */
export const terms = list(`
  i  r  p  b  w  z  s  re  rm  list  a  set  finite  u  box  all  square  mkChar(97)  Var(0, int)
  Int.val(2)  Real.val(2)  Real.val(2.5)  Bool.val(true)  BitVec.val(2, 8)  Float.val(2, single)  String.val('a')
  i.pow(2)  i.add(1)
`);

/** More kinds of term, for the predicates. */
export const structures = list(`
  Bool.val(false)  And(p, q)  Or(p, q)  Not(p)  Implies(p, q)  Xor(p, q)  Iff(p, q)  i.eq(j)  i.neq(j)  Distinct(i, j)
  If(p, i, j)  If(p, s, s)  If(p, p, q)  Exists([i], i.gt(0))  all.body()  Lambda([i], i.gt(0))  f.call(i)  r.mod(2)  i.div(2)  r.pow(2)
  Int.val(-2)  Int.val(2).neg()  ToReal(i)  ToInt(r)  Sqrt(r)  b.add(1)  Concat(b, b)  BV2Int(b, false)  s.concat('a')  s.length()
  String.val('')  s.at(0)  s.nth(0)  list.nth(0)  Seq.empty(int)  Seq.unit(i)  Seq.unit(mkChar(97))  Array.K(int, i)  a.store(0, 1)
  Array.fromFunc(f)  EmptySet(int)  FullSet(int)  FiniteSet.empty(int)  Float.NaN(single)  Float.inf(single)
  Float.zero(single)  z.neg()  Box.empty  Box.full.call(1)  Const('mode', rm.sort)  Const('pattern', re.sort)  model.eval(u)
  model.eval(i)  model.eval(r)  model.eval(p)
`);

export const sorts = list(`
  int  real  bool  byte  single  s.sort  re.sort  rm.sort  list.sort  a.sort  set.sort  finite.sort  U  Box  mkChar(97).sort
`);

export const literals = list(`
  0  1  2  -1  -0  2.5  -2.5  255  256  -129  2 ** 31  2 ** 32  2 ** 53  1e18  2 ** 63  1e21  1e30  1e-7  NaN  Infinity  2n  -2n  2n ** 70n
  '2'  '-2'  '+2'  '2.5'  '2.0'  '1/2'  '4/2'  '1e2'  ' 2 '  '1 / 2'  '1.5/2'  '0x10'  '2n'  '1_000'  '1,000'  ''  'a'  'ab'
  true  false  null  undefined  ({ numerator: 1, denominator: 2 })  ({ numerator: 4n, denominator: 2n })
`);

/** Without those that z3-solver would read as billions. */
export const sizes = list("0  1  2  2.5  NaN  2n  '2'  '2.0'  'a'  true  null  undefined  Int.val(2)");

export const lists = list(`
  [p, q]  [i]  [i, j]  [i, i]  [r]  [p, true]  [1, 2]  [1.5, -2]  ['1', 2n]  []  new globalThis.Set([p, q])  new Int32Array([1, 2])
`);

export const others = list(`
  f  vector(p, q)  model  model.get(f)  solved  goal()  new Tactic('simplify')  RCFNum(1)  new Params()  map()
`);

/** Operands that meet in pairs. */
export const operands = list(`
  i  r  p  b  z  s  Int.val(2)  Real.val(2.5)  i.pow(2)  2  2.5  300  2n  '2'  true  ({ numerator: 1, denominator: 2 })
`);

/** Objects that have the members of each of z3-solver's interfaces. The context's own need no subject. */
export const subjects: Record<string, string[]> = {
  Context: [''],
  ...{ Ast: ['i', 'int', 'f'], Sort: sorts, Expr: [...terms], FuncDecl: ['f', 'g', 'h', 'edge', 'onText', 'Box.full'] },
  ...{
    Bool: ['p', 'all'],
    Arith: ['i', 'r', 'Int.val(7)', 'Real.val(7.5)', 'i.pow(2)'],
    Quantifier: ['all', 'square'],
  },
  ...{ IntNum: ['Int.val(7)', 'Int.val(-7)'], RatNum: ["Real.val('-22/7')", 'Real.val(3)'], RCFNum: ['RCFNum(2)'] },
  ...{ BitVec: ['b'], BitVecNum: ['BitVec.val(200, 8)', 'BitVec.val(3, 8)'], BitVecSort: ['byte'] },
  ...{ FP: ['z'], FPNum: ['Float.val(2.5, single)', 'Float.val(0.1, Float.sort64())'], FPSort: ['single'] },
  ...{ Seq: ['s', "String.val('abc')", 'list'], SeqSort: ['s.sort', 'list.sort'], Re: ['re'], ReSort: ['re.sort'] },
  ...{ SMTArray: ['a', 'bytes', 'reals', 'square'], SMTArraySort: ['a.sort'], SMTSet: ['set'] },
  ...{ FiniteSet: ['finite'], FiniteSetSort: ['finite.sort'], DatatypeSort: ['Box'] },
  Datatype: ["Datatype(unique()).declare('none')"],
  ...{ SortCreation: ['Sort'], FuncDeclCreation: ['Function'], RecFuncCreation: ['RecFunc'], BoolCreation: ['Bool'] },
  ...{ IntCreation: ['Int'], RealCreation: ['Real'], RCFNumCreation: ['RCFNum'], BitVecCreation: ['BitVec'] },
  ...{ FPCreation: ['Float'], FPRMCreation: ['FloatRM'], StringCreation: ['String'], SeqCreation: ['Seq'] },
  ...{ ReCreation: ['Re'], SMTArrayCreation: ['Array'], SMTSetCreation: ['Set'], FiniteSetCreation: ['FiniteSet'] },
  DatatypeCreation: ['Datatype'],
  ...{ Solver: ['filled(new Solver(), p)'], Optimize: ['filled(new Optimize(), p)'], Fixedpoint: ['new Fixedpoint()'] },
  ...{ Model: ['model.translate(ctx)'], Statistics: ['solved.statistics()'] },
  ...{ FuncInterp: ['model.translate(ctx).get(f)'], FuncEntry: ['model.get(f).entry(0)'] },
  ...{ Goal: ['goal()'], ApplyResult: ['applied'], Tactic: ["new Tactic('simplify')"], Params: ['new Params()'] },
  ...{ Simplifier: ["new Simplifier('solve-eqs')"], ParamDescrs: ["new Tactic('simplify').paramDescrs()"] },
  ...{ AstVector: ['vector(p, q, p)'], AstMap: ['map()'] },
};

/** An ordinary argument for a parameter: the first whose pattern matches `Interface.member(name: type)`. */
export const ordinary: [RegExp, string][] = [
  [/^(RecFunc|Datatype)Creation.*\(name/, 'unique()'],
  [/(Tactic|Simplifier)\(name/, "'solve-eqs'"],
  [/\(logic/, "'QF_LIA'"],
  [/(fromString|ast_from_string)\(/, "'(declare-const n Int) (assert (> n 0))'"],
  [/^ParamDescrs.*name|Params\.set\(name/, "'som'"],
  [/^Statistics.*key/, "'rlimit count'"],
  [/\.set\(key/, "'timeout'"],
  [/With\(params/, '({ som: true })'],
  [/\(fields/, "['field', int]"],
  [/\(typeParams/, '[]'],
  [/substitute\(substitutions/, '[i, j]'],
  [/substituteFuns\(substitutions/, '[f, Var(0, int)]'],
  [/\(coeffs/, '[1, 2]'],
  [/\(coefficients/, '[RCFNum(-4), RCFNum(0), RCFNum(1)]'],
  [/\(kinds/, "['interval_relation']"],
  [/\((bits|ebits|sbits)/, '8'],
  [/\((hi|high)\b/, '3'],
  [/foldli\(f/, 'foldi'],
  [/(foldl|mapi)\(f/, 'fold'],
  [/\.map\(f/, 'square'],
  [/\.filter\(f/, 'Lambda([i], i.gt(0))'],
  [/mkCharFromBV/, 'BitVec.val(97, 18)'],
  [/mkChar\w+\(/, 'mkChar(97)'],
  [/\(fieldAccessor/, 'Box.content'],
  [/\((pred|relations)|Closure/, 'edge'],
  [/\(indicesAndValue/, '1, 2'],
  [/\((sig|signature):/, 'int, int'],
  [/\((quantifiers|variables|terms|values)|: Expr<Name>\[\]\)/, '[i]'],
  [/: (\[Bool|Bool<Name>\[\]|\(Bool.*\[\])/, '[p, q]'],
  ...(
    [
      ['string', "'x'"],
      ['number|T\\b|bigint|any|Z3_', '1'],
      ['boolean', 'true'],
      ['CoercibleToBitVec|BitVec<', 'b'],
      ['CoercibleToFP|FP<', 'z'],
      ['FPRM<', 'rm'],
      ['FPSort', 'single'],
      ['Seq<', 's'],
      ['SeqSortRef', 's.sort'],
      ['Re<', 're'],
      ['ReSort', 're.sort'],
      ['\\(?Bool|Item', 'p'],
      ['SMTArray<', 'a'],
      ['SMTSet<', 'set'],
      ['FiniteSet<', 'finite'],
      ['DatatypeExpr', 'box'],
      ['Datatype<', "Datatype(unique()).declare('none')"],
      ['FuncDecl', 'f'],
      ['(Elem|Domain)?Sort\\b|S\\)', 'int'],
      ['RCFNum', 'RCFNum(3)'],
      ['\\(?Tactic', "new Tactic('simplify')"],
      ['Simplifier', "new Simplifier('solve-eqs')"],
      ['Params', 'new Params()'],
      ['ParamDescrs', "new Tactic('simplify').paramDescrs()"],
      ['Goal', 'goal()'],
      ['Model', 'model'],
      ['Context', 'ctx'],
      ['AstVector', 'vector(p, q)'],
      ['\\(proofHint', '() => {}'],
      ['', 'i'],
    ] as const
  ).map(([type, value]): [RegExp, string] => [new RegExp(`^[^:]*: (${type})`), value]),
];
