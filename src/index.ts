/// <reference lib="esnext.disposable" preserve="true" />
// For the members that it adds to Context.
import './solving/tactic-api';

export type { Installation, InstallOptions } from './backends/install';
export { type BackendInfo, type BackendName, backends, install } from './backends/registry';
export type { BackendOptions } from './backends/session';
export type { TheoryName } from './backends/theories';
export {
  type ContextCtor,
  defaultContext,
  init,
  killThreads,
  type Z3Core,
  type Z3HighLevel,
  type Z3LowLevel,
} from './init';
export { UnsupportedError, Z3AssertionError, Z3Error, type Z3ErrorCode } from './low-level/errors';
export * from './low-level/generated/z3-types';
export type { LibraryName } from './low-level/releases';
export { scope } from './low-level/scope';
export { runScript } from './scripts';
export type { CheckReport, ScriptResult, ScriptValue } from './scripts/results';
export type { ScriptOptions } from './scripts/run-script';
export type { SoftConstraint } from './solving/aims';
export type { AllSatOptions } from './solving/all-sat';
export type { Backend, BackendSettings } from './solving/backend-choice';
export { type ContextOptions, createContext } from './solving/context';
export type { CheckSatResult, Undecided } from './solving/findings';
export type { Fixedpoint, FixedpointCtor } from './solving/fixedpoint';
export type { FuncEntry, FuncInterp } from './solving/func-interp';
export type { Goal, GoalCtor } from './solving/goal';
export type { HornResult, TraceStep } from './solving/horn';
export type { InterpolationOptions } from './solving/interpolation';
export type { Compromise, MaxSatResult, Wish } from './solving/max-sat';
export type { Evaluable, Model, ModelCtor } from './solving/model';
export type { Bound, Objective } from './solving/objective';
export type { RunOptions } from './solving/operation';
export type { Measure, ObjectiveOptions, Optimize, OptimizeCtor } from './solving/optimize';
export type { ParamDescrs, Params, ParamsCtor, ParamsLike, ParamValue } from './solving/params';
export type { ParetoPoint } from './solving/pareto';
export type { ParseOptions, ParserContext } from './solving/parsing-api';
export type { Probe, ProbeCtor } from './solving/probe';
export type { OnClause, Propagator, Search } from './solving/propagator';
export type { ReadOptions } from './solving/reasoner';
export type { Retractable } from './solving/retractable';
export type { Simplifier, SimplifierCtor } from './solving/simplifier';
export type { CheckArguments, Solver, SolverCtor, SolverOptions } from './solving/solver';
export type { ProofResult, ProveOptions, SimplifyOptions } from './solving/solving-api';
export type { Statistics, StatisticsCtor, StatisticsEntry } from './solving/statistics';
export type { ApplyResult, Tactic, TacticCtor } from './solving/tactic';
export type { TacticLike } from './solving/tactic-api';
export type { AlgebraicNum, Arith, ArithSort, IntNum, RatNum } from './terms/arith';
export type { IntCreation, RealCreation } from './terms/arith-api';
export type { SMTArray, SMTArraySort, SMTSet } from './terms/array';
export type { SMTArrayCreation, SMTSetCreation } from './terms/array-api';
export type { Ast } from './terms/ast';
export type { BitVec, BitVecNum, BitVecSort } from './terms/bitvec';
export type { BitVecCreation } from './terms/bitvec-api';
export type { Bool, BoolCreation, BoolSort } from './terms/bool';
export type { Char, CharCreation, CharSort } from './terms/char';
export type { AstMap, AstMapCtor, AstVector, AstVectorCtor } from './terms/collections';
export type { Context } from './terms/context';
export type { Constructor, DatatypeExpr, DatatypeSort } from './terms/datatype';
export type { Datatype, DatatypeCreation, Field } from './terms/datatype-api';
export type { Expr } from './terms/expr';
export type { FiniteDomainSort } from './terms/finite-domain';
export type { FiniteSet, FiniteSetCreation, FiniteSetSort } from './terms/finite-set';
export type { FP, FPNum, FPSort } from './terms/float';
export type { FPCreation } from './terms/float-api';
export type { FuncDecl } from './terms/func-decl';
export type { FuncDeclCreation, FuncDeclSignature, RecFuncCreation, SortCreation } from './terms/function-api';
export type { RoundingMode } from './terms/ieee';
export type { Formulas } from './terms/logic-api';
export type { BodyT, Pattern, Quantifier } from './terms/quantifier';
export { type CoercibleRational, Rational } from './terms/rational';
export type { RCFNum, RCFNumCreation } from './terms/rcf';
export type { Re, ReSort } from './terms/regex';
export type { ReCreation } from './terms/regex-api';
export type { FPRM, FPRMCreation, FPRMSort, Rounding } from './terms/rounding';
export type { Seq, SeqSort } from './terms/sequence';
export type { SeqCreation, StringCreation } from './terms/sequence-api';
export type { Sort } from './terms/sort';
export type { QuantifierOptions } from './terms/term-api';
export type * from './terms/types';
export type { SortValue, ValueOf } from './terms/value-types';
export * from './terms/values';
