import { definitions } from './definitions';
import { goals } from './goals';
import { models } from './models';
import { objectives } from './objectives';
import type { Operations } from './operation';
import { rules } from './rules';
import { solvers, yices } from './solvers';
import { terms } from './terms';
import { texts } from './texts';

export const topics: Record<string, Operations> = {
  terms,
  definitions,
  texts,
  models,
  solvers,
  yices,
  objectives,
  rules,
  goals,
};
