/** Z3Py's names that we spell differently, and those that we lack. A name that differs only in case or `_` needs no entry. */

/** `name=path` pairs. A path starts at the context, or at the specimen of one of Z3Py's classes. */
const pairs = (text: string) =>
  text
    .trim()
    .split(/\s+/)
    .map((pair) => pair.split('=') as [string, string]);

export const functions = new Map(
  pairs(`
  main_ctx=defaultContext set_option=setParam args2params=Params help_simplify=simplifyHelp
  parse_smt2_string=parseSmtlib2String parse_smt2_file=parseSmtlib2File SolverFor=Solver
  DeclareSort=Sort.declare DeclareTypeVar=TypeVariable FreshFunction=Function.fresh RecFunction=RecFunc.declare
  RecAddDefinition=RecFunc.addDefinition PropagateFunction=Function.propagated RealVar=Var
  BoolSort=Bool.sort BoolVal=Bool.val Bools=Bool.consts BoolVector=Bool.vector FreshBool=Bool.fresh
  IntSort=Int.sort IntVal=Int.val Ints=Int.consts IntVector=Int.vector FreshInt=Int.fresh
  RealSort=Real.sort RealVal=Real.val RatVal=Real.val Q=Real.val Reals=Real.consts RealVector=Real.vector FreshReal=Real.fresh
  is_int_value=isIntVal is_rational_value=isRealVal is_algebraic_value=isAlgebraicVal is_idiv=isIntDiv
  is_bv_sort=isBitVecSort is_bv=isBitVec is_bv_value=isBitVecVal is_K=isConstArray is_fp_value=isFPVal
  is_fprm_value=FPRMRef.mode is_string_value=SeqRef.isString

  BitVecSort=BitVec.sort BitVecVal=BitVec.val BitVecs=BitVec.consts UDiv=BitVecRef.udiv URem=BitVecRef.urem
  SRem=BitVecRef.srem LShR=BitVecRef.lshr RotateLeft=BitVecRef.rotateLeft RotateRight=BitVecRef.rotateRight
  SignExt=BitVecRef.signExt ZeroExt=BitVecRef.zeroExt RepeatBitVec=BitVecRef.repeat BVRedAnd=BitVecRef.redAnd
  BVRedOr=BitVecRef.redOr BvNand=BitVecRef.nand BvNor=BitVecRef.nor BvXnor=BitVecRef.xnor
  BVAddNoOverflow=BitVecRef.addNoOverflow BVAddNoUnderflow=BitVecRef.addNoUnderflow
  BVSubNoOverflow=BitVecRef.subNoOverflow BVSubNoUnderflow=BitVecRef.subNoUnderflow
  BVMulNoOverflow=BitVecRef.mulNoOverflow BVMulNoUnderflow=BitVecRef.mulNoUnderflow
  BVSDivNoOverflow=BitVecRef.sdivNoOverflow BVSNegNoOverflow=BitVecRef.negNoOverflow

  ArraySort=Array.sort Update=Store Default=ArrayRef.default Map=Array.map K=Array.K AsArray=Array.fromFunc
  get_as_array_func=Array.toFunc get_map_func=ExprRef.params SetSort=Set.sort
  FiniteSetSort=FiniteSet.sort FiniteSetEmpty=FiniteSet.empty Singleton=FiniteSet.singleton FiniteSetRange=FiniteSet.range
  FiniteSetUnion=FiniteSetRef.union FiniteSetIntersect=FiniteSetRef.intersect FiniteSetDifference=FiniteSetRef.diff
  FiniteSetMember=FiniteSetRef.contains In=FiniteSetRef.contains FiniteSetSize=FiniteSetRef.size
  FiniteSetSubset=FiniteSetRef.subsetOf FiniteSetMap=FiniteSetRef.map FiniteSetFilter=FiniteSetRef.filter
  CreateDatatypes=Datatype.createDatatypes CreatePolymorphicDatatype=Datatype.createPolymorphicDatatype
  FiniteDomainVal=FiniteDomainSortRef.cast
  PartialOrder=mkPartialOrder LinearOrder=mkLinearOrder TreeOrder=mkTreeOrder
  PiecewiseLinearOrder=mkPiecewiseLinearOrder TransitiveClosure=mkTransitiveClosure

  Then=AndThen ParThen=ParAndThen WithParams=With describe_tactics=tactics tactic_description=tactics
  describe_probes=probes probe_description=probes
  num_simplifiers=simplifiers simplifier_name=simplifiers simplifier_description=simplifiers

  get_default_rounding_mode=FloatRM.getDefault set_default_rounding_mode=FloatRM.setDefault
  RoundNearestTiesToEven=FloatRM.RNE RoundNearestTiesToAway=FloatRM.RNA RoundTowardPositive=FloatRM.RTP
  RoundTowardNegative=FloatRM.RTN RoundTowardZero=FloatRM.RTZ
  RNE=FloatRM.RNE RNA=FloatRM.RNA RTP=FloatRM.RTP RTN=FloatRM.RTN RTZ=FloatRM.RTZ
  FPSort=Float.sort Float16=Float.sort16 FloatHalf=Float.sort16 Float32=Float.sort32 FloatSingle=Float.sort32
  Float64=Float.sort64 FloatDouble=Float.sort64 Float128=Float.sort128 FloatQuadruple=Float.sort128
  FP=Float.const FPs=Float.consts FPVal=Float.val fpNaN=Float.NaN fpInfinity=Float.inf fpPlusInfinity=Float.inf
  fpMinusInfinity=Float.inf fpZero=Float.zero fpPlusZero=Float.zero fpMinusZero=Float.zero
  fpAbs=FPRef.abs fpNeg=FPRef.neg fpAdd=FPRef.add fpSub=FPRef.sub fpMul=FPRef.mul fpDiv=FPRef.div fpRem=FPRef.rem
  fpMin=FPRef.min fpMax=FPRef.max fpFMA=FPRef.fma fpSqrt=FPRef.sqrt fpRoundToIntegral=FPRef.roundToIntegral
  fpIsNaN=FPRef.isNaN fpIsInf=FPRef.isInf fpIsZero=FPRef.isZero fpIsNormal=FPRef.isNormal
  fpIsSubnormal=FPRef.isSubnormal fpIsNegative=FPRef.isNegative fpIsPositive=FPRef.isPositive
  fpLT=FPRef.lt fpLEQ=FPRef.le fpGT=FPRef.gt fpGEQ=FPRef.ge fpEQ=FPRef.ieeeEq
  fpFP=Float.fromParts fpBVToFP=Float.fromIEEEBV fpFPToFP=FPRef.toFloat fpRealToFP=Float.fromReal
  fpSignedToFP=Float.fromSigned fpUnsignedToFP=Float.fromUnsigned fpToFPUnsigned=Float.fromUnsigned
  fpToSBV=FPRef.toSBV fpToUBV=FPRef.toUBV fpToReal=FPRef.toReal fpToIEEEBV=FPRef.toIEEEBV

  StringSort=String.sort StringVal=String.val Strings=String.consts IntToStr=String.fromInt StrFromCode=String.fromCode
  CharSort=Char.sort CharVal=Char.val CharFromBv=Char.fromBV CharToBv=CharRef.toBV CharToInt=CharRef.toInt
  CharIsDigit=CharRef.isDigit SeqSort=Seq.sort Unit=Seq.unit ReSort=Re.sort SubString=SeqRef.extract SubSeq=SeqRef.extract
  PrefixOf=SeqRef.prefixOf SuffixOf=SeqRef.suffixOf Contains=SeqRef.contains Replace=SeqRef.replace
  IndexOf=SeqRef.indexOf LastIndexOf=SeqRef.lastIndexOf Length=SeqRef.length SeqMap=SeqRef.map SeqMapI=SeqRef.mapi
  SeqFoldLeft=SeqRef.foldl SeqFoldLeftI=SeqRef.foldli StrToInt=SeqRef.toInt StrToCode=SeqRef.toCode
  `),
);

/** By `Class.member`, or by the member alone where all classes agree. */
export const members = new Map(
  pairs(`
  as_ast=AstRef.ast get_id=AstRef.id as_func_decl=AstRef.ptr ctx_ref=Context.ptr Context.ref=Context.ptr
  Context.set_ast_print_mode=setPrintMode ExprRef.kind=FuncDeclRef.kind ExprRef.sort_kind=SortRef.kind
  ExprRef.serialize=serialize ExprRef.from_string=deserialize py_value=ModelRef.value
  ArithRef.is_int=isInt ArithRef.is_real=isReal ArithSortRef.is_real=isRealSort
  QuantifierRef.skolem_id=QuantifierRef.skid as_long=ModelRef.value IntNumRef.as_binary_string=IntNumRef.asBinary
  RatNumRef.numerator_as_long=RatNumRef.value RatNumRef.denominator_as_long=RatNumRef.value
  RatNumRef.as_fraction=RatNumRef.value RatNumRef.is_int_value=RatNumRef.denominator RatNumRef.is_int=isInt
  RatNumRef.is_real=isReal AlgebraicNumRef.poly=AlgebraicNumRef.polynomial
  BitVecNumRef.as_signed_long=BitVecNumRef.asSignedValue FiniteSetSortRef.element_sort=FiniteSetSortRef.elemSort
  DatatypeSortRef.constructor=DatatypeSortRef.constructorDecl DatatypeRef.update_field=updateField
  FPRef.ebits=FPSortRef.ebits FPRef.sbits=FPSortRef.sbits FPNumRef.significand_as_long=FPNumRef.significand
  FPNumRef.exponent_as_long=FPNumRef.exponent FPNumRef.sign_as_bv=FPRef.toIEEEBV
  FPNumRef.exponent_as_bv=FPRef.toIEEEBV FPNumRef.significand_as_bv=FPRef.toIEEEBV as_string=AstRef.toString
  SeqRef.is_string_value=SeqRef.isString

  Solver.assert_exprs=Solver.add Solver.append=Solver.add Solver.insert=Solver.add
  Solver.assert_and_track=Solver.addAndTrack Solver.consequences=Solver.getConsequences Solver.to_smt2=Solver.toSmtlib2
  Optimize.assert_exprs=Optimize.add Optimize.assert_and_track=Optimize.addAndTrack
  Goal.assert_exprs=Goal.add Goal.append=Goal.add Goal.insert=Goal.add Goal.prec=Goal.precision
  Fixedpoint.assert_exprs=Fixedpoint.add Fixedpoint.append=Fixedpoint.add Fixedpoint.insert=Fixedpoint.add
  Fixedpoint.rule=Fixedpoint.addRule Fixedpoint.fact=Fixedpoint.addFact
  Fixedpoint.parse_string=Fixedpoint.fromString Fixedpoint.parse_file=Fixedpoint.fromFile
  Fixedpoint.query_from_lvl=Fixedpoint.queryFromLevel Fixedpoint.reason_unknown=Fixedpoint.getReasonUnknown
  Optimize.lower=Optimize.getLower Optimize.upper=Optimize.getUpper Optimize.set_on_model=Optimize.onModel
  lower_values=Optimize.getLowerAsVector upper_values=Optimize.getUpperAsVector sexpr=Solver.toString
  ModelRef.sorts=ModelRef.getSorts Statistics.get_key_value=Statistics.get as_list=ModelRef.value
  FuncInterp.translate=ModelRef.translate AstMap.erase=AstMap.delete AstMap.reset=AstMap.clear
  Simplifier.add=Solver.addSimplifier
  `),
);

/** Classes that are something else here. */
export const classes = new Map(
  pairs(`CheckSatResult=Solver.check OnClause=Solver.registerOnClause UserPropagateBase=Solver.propagate`),
);

/** The names that we lack, under their reason. A class stands for its members too. */
export const absent: Record<string, string> = {
  "It is a part of Z3Py's own workings, which Python cannot hide.": `
    z3_debug z3_error_handler get_ctx to_symbol to_Ast to_ContextObj to_AstVectorObj on_clause_eh ensure_prop_closures
    user_prop_push user_prop_pop user_prop_fresh user_prop_fixed user_prop_created user_prop_final user_prop_eq
    user_prop_diseq user_prop_decide user_prop_binding Z3PPObject ScopedConstructor ScopedConstructorList PropClosures
    Datatype.declare_core`,
  'Complex numbers and finite fields have no classes yet. The low-level API has their functions.': `
    ComplexSortRef ComplexRef ComplexSort Complex Complexes ComplexVal RealPart ImagPart is_complex is_complex_sort
    FiniteFieldSortRef FiniteFieldRef FiniteFieldSort FiniteFieldVal FiniteFieldElem FiniteFieldElems FiniteFieldBitsum`,
  'A float always gets its sort from an argument, so there is no default sort.':
    'get_default_fp_sort set_default_fp_sort',
  "It guesses the conversion from its arguments' sorts. Each conversion has a name of its own here.": 'fpToFP',
  'Comparing `sort.kind()` says the same.': `
    is_re is_finite_domain is_finite_domain_sort is_finite_domain_value BoolSortRef.is_int BoolSortRef.is_bool
    ArithSortRef.is_bool FiniteSetSortRef.is_int FiniteSetSortRef.is_bool FiniteSetSortRef.is_datatype
    FiniteSetSortRef.is_array FiniteSetSortRef.is_bv`,
  'It is two calls: `ieeeEq` and `not`.': 'fpNEQ',
  'It is `Var` in a loop.': 'RealVarVector',
  'It is `Not`, except that it takes a negation off.': 'mk_not',
  'Only the low-level API has it.': 'SeqPower Context.param_descrs',
  'A datatype that is still being declared stands for its own sort in a field.': 'DatatypeSort',
};
