/** Judges a model by giving its values to the reference. */
import { inspect } from 'node:util';
import { nameOf } from '../language/names';
import { featuresOf, operators, operatorsIn, sortOf } from '../language/operators';
import { constructorsOf, hasLiterals, isEnumeration, sorts } from '../language/sorts';
import { symbols } from '../language/symbols';
import { all, apply, distinctTerms, literal, subterms, type Term } from '../language/terms';
import type { Spelling } from '../sides/spelling';
import { Fault, type World } from '../world';
import { REFUSED, unlessRefused } from './allowances';

/** A model of the package: the code that gives it, and its context. */
export interface ModelAt {
  code: string;
  spelling: Spelling;
}

const isQuantified = (term: Term) => subterms(term).some(({ op }) => operators[op].binds);

/** The formula that a term has a value. An irrational one is held between two close bounds. */
export function hasValue(world: World, term: Term, value: any): Term {
  const sort = sortOf(term);
  if (sort === 'Real' && 'polynomial' in value) {
    const millionths = Math.floor(value.toNumber() * 1e6);
    const [low, high] = [millionths - 1, millionths + 2].map((bound) => literal('Real', `${bound}/1000000`));
    return all([apply('Real.lt', low, term), apply('Real.lt', term, high)]);
  }
  if (!isEnumeration(sort)) return apply(`${sort}.eq`, term, literal(sort, value));
  const member = constructorsOf(sort).find(([each]) => nameOf(world.setting.names, each) === value);
  if (!member) throw new Fault('value outside its enumeration', inspect(value));
  return apply(`${sort}.eq`, term, apply(member[0]));
}

/**
 * The terms whose values show what a model says about a formula. Those of every application fix the functions,
 * arrays, datatypes and unspecified results as far as the formula sees them.
 */
function witnesses(term: Term): Term[] {
  if (operators[term.op].binds) return subterms(term).filter(({ op, args }) => op in symbols && args.length === 0);
  const inner = term.args.flatMap(witnesses);
  return term.value !== undefined || isQuantified(term) ? inner : [term, ...inner];
}

/** What the model says about the terms, as formulas. */
export function readModel(world: World, { code, spelling }: ModelAt, terms: Term[]): Term[] {
  const readable = distinctTerms(terms).filter(
    (term) => hasLiterals(sortOf(term)) || sorts[sortOf(term)].kind === 'uninterpreted',
  );
  const values = world.script.run(`${code}.value([${spelling.list(readable)}])`);
  return readable.flatMap((term, i) => {
    const sort = sortOf(term);
    if (hasLiterals(sort)) return [hasValue(world, term, values[i])];
    return readable
      .slice(0, i)
      .flatMap((other, j) =>
        sortOf(other) === sort ? [apply(`${sort}.${values[i] === values[j] ? 'eq' : 'neq'}`, term, other)] : [],
      );
  });
}

/** Requires that the model satisfies the formulas, and gives what it says about them and the further terms. */
export async function judgeModel(world: World, model: ModelAt, formulas: Term[], further: Term[] = []) {
  const readings = readModel(world, model, [...formulas, ...further].flatMap(witnesses));
  world.require('sat', [...formulas, ...readings], 'models', 'model breaks the formulas');
  for (const formula of formulas.filter(isQuantified)) {
    // Only a search can decide a quantifier over the integers.
    const needsSearch =
      featuresOf([formula]).has('recursion') ||
      [...operatorsIn([formula])].some((op) => operators[op].binds?.startsWith('int'));
    const holds = await unlessRefused(world, [needsSearch && 'unsupported'], () =>
      world.script.run(`${model.code}.value(${model.spelling.term(formula)})`),
    );
    if (holds === false) throw new Fault('model breaks a quantified formula');
    if (holds !== REFUSED) world.count('quantified formulas in models');
  }
  return readings;
}
