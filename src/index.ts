// For the members that it adds to Context.
import './solving/tactics/tactic-api';

export type { CheckEvent } from './engines/events';
export type { Installation, InstallOptions } from './engines/registry/install';
export { type BackendInfo, type BackendName, backends, install, type LibraryName } from './engines/registry/registry';
export type { CheckSatResult, Undecided } from './engines/results';
export type { BackendOptions } from './engines/sessions/session';
export type { TheoryName } from './engines/theories';
export {
  type ContextCtor,
  defaultContext,
  init,
  killThreads,
  type Z3Core,
  type Z3HighLevel,
  type Z3LowLevel,
  type Z3ModuleOverrides,
} from './init';
export { runScript } from './interpreter';
export type { CheckReport, ScriptResult, ScriptValue } from './interpreter/results';
export type { ScriptOptions } from './interpreter/run-script';
export type { SoftConstraint } from './journal/objectives';
export type { RunOptions } from './lanes/operation';
export type { CheckOptions, ObjectiveProgress, Progress } from './lanes/progress';
export { UnsupportedError, Z3AssertionError, Z3Error, type Z3ErrorCode } from './low-level/errors';
export * from './low-level/generated/z3-types';
export { scope } from './low-level/scope';
export type { FuncEntry, FuncInterp } from './models/func-interp';
export type { Evaluable, EvaluableIn, Model, ModelCtor } from './models/model';
export type { Statistics, StatisticsCtor, StatisticsEntry } from './models/statistics';
export type { AllSatOptions } from './search/all-sat';
export type { Backend, BackendSettings } from './search/backend-choice';
export type { Compromise, MaxSatResult, Wish } from './search/max-sat';
export type { ParetoPoint } from './search/pareto';
export type { ReadOptions } from './solving/common/solver-base';
export { type ContextOptions, createContext } from './solving/context';
export type { HornResult, TraceStep } from './solving/horn/answers';
export type { Fixedpoint, FixedpointCtor } from './solving/horn/fixedpoint';
export type { Bound, Objective } from './solving/optimize/objective';
export type { Measure, ObjectiveOptions, Optimize, OptimizeCtor, OptimizeOptions } from './solving/optimize/optimize';
export type { ParseOptions, ParserContext } from './solving/parsing-api';
export type { SimplifyOptions } from './solving/simplify';
export type { InterpolationOptions } from './solving/solver/interpolation';
export type { OnClause } from './solving/solver/listening';
export type { Propagator, Search } from './solving/solver/propagator';
export type { Retractable } from './solving/solver/retractable';
export type { CheckArguments, Solver, SolverCtor, SolverOptions } from './solving/solver/solver';
export type { ProofResult, ProveOptions } from './solving/solving-api';
export type { Goal, GoalCtor } from './solving/tactics/goal';
export type { Probe, ProbeCtor } from './solving/tactics/probe';
export type { Simplifier, SimplifierCtor } from './solving/tactics/simplifier';
export type { ApplyResult, Tactic, TacticCtor } from './solving/tactics/tactic';
export type { TacticLike } from './solving/tactics/tactic-api';
export type { Index, Numbers } from './terms/arithmetic/aggregate-api';
export type { AlgebraicNum, Arith, ArithSort, IntNum, RatNum } from './terms/arithmetic/arith';
export type { IntCreation, RealCreation } from './terms/arithmetic/arith-api';
export type { RCFNum, RCFNumCreation } from './terms/arithmetic/rcf';
export type { SMTArray, SMTArraySort, SMTSet } from './terms/arrays/array';
export type { SMTArrayCreation, SMTSetCreation } from './terms/arrays/array-api';
export type { FiniteSet, FiniteSetCreation, FiniteSetSort } from './terms/arrays/finite-set';
export type { BitVec, BitVecNum, BitVecSort } from './terms/bit-vectors/bitvec';
export type { BitVecCreation } from './terms/bit-vectors/bitvec-api';
export type { Context } from './terms/context';
export type { Ast } from './terms/core/ast';
export type { AstMap, AstMapCtor, AstVector, AstVectorCtor } from './terms/core/collections';
export type { Grid } from './terms/core/constants';
export type { Expr } from './terms/core/expr';
export type { ParamDescrs, Params, ParamsCtor, ParamsLike, ParamValue } from './terms/core/params';
export type { Sort } from './terms/core/sort';
export type {
  AnyAst,
  AnyExpr,
  AnySort,
  ArrayIndexType,
  CoercibleFromMap,
  CoercibleToArith,
  CoercibleToArrayIndexType,
  CoercibleToBitVec,
  CoercibleToExpr,
  CoercibleToFP,
  CoercibleToInt,
  CoercibleToMap,
  CoercibleToSort,
  NonEmptySortArray,
  SMTSetSort,
  SortToExprMap,
  Translated,
} from './terms/core/types';
export type { Constructor, DatatypeExpr, DatatypeSort } from './terms/datatypes/datatype';
export type { Datatype, DatatypeCreation, Field } from './terms/datatypes/datatype-api';
export type {
  DeclaredSort,
  DeclaredSorts,
  Enumeration,
  List,
  Members,
  TaggedUnion,
  Tuple,
} from './terms/datatypes/declared';
export type { FiniteDomainSort } from './terms/datatypes/finite-domain';
export type { FP, FPNum, FPSort } from './terms/floats/float';
export type { FPCreation } from './terms/floats/float-api';
export type { FPRM, FPRMCreation, FPRMSort, Rounding } from './terms/floats/rounding';
export type { FuncDecl } from './terms/functions/func-decl';
export type {
  FuncDeclCreation,
  FuncDeclSignature,
  RecFuncCreation,
  SortCreation,
} from './terms/functions/function-api';
export type { InfixOptions, TemplateTerm } from './terms/infix/infix-api';
export type { Bool, BoolCreation, BoolSort } from './terms/logic/bool';
export type { Formulas } from './terms/logic/logic-api';
export type { BodyT, Pattern, Quantifier } from './terms/logic/quantifier';
export type { QuantifierOptions } from './terms/logic/term-api';
export type { Char, CharCreation, CharSort } from './terms/strings/char';
export type { Re, ReSort } from './terms/strings/regex';
export type { ReCreation } from './terms/strings/regex-api';
export type { Seq, SeqSort } from './terms/strings/sequence';
export type { SeqCreation, StringCreation } from './terms/strings/sequence-api';
export type { RoundingMode } from './terms/values/ieee';
export { type CoercibleRational, Rational } from './terms/values/rational';
export type { SortValue, ValueAmong, ValueOf } from './terms/values/value-types';
export * from './terms/values/values';
