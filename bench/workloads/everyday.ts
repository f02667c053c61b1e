// Solves one problem in a new context, and writes it out for the z3 executable: PACKAGE SET NAME SECONDS FILE
import { writeFileSync } from 'node:fs';
import type { Context, Expr, Model, Optimize, Solver } from 'z3-native';
import { sets } from '../everyday';
import type { Problem, Question } from '../everyday/problem';

const [name, set, title, cap, file] = process.argv.slice(2) as [string, string, string, string, string];
const { createContext } = require(name);

function scriptOf(solver: Solver | Optimize, questions: readonly Question[], objective?: Expr): string {
  const commands = questions.flatMap(({ adding = [], assuming = [] }) => {
    const check = assuming.length > 0 ? `(check-sat-assuming (${assuming.join(' ')}))` : '(check-sat)';
    return adding.length > 0 ? ['(push)', ...adding.map((formula) => `(assert ${formula})`), check, '(pop)'] : [check];
  });
  const optimum = objective ? [`(eval ${objective} :completion true)`] : [];
  return [`${solver}`.replace('(check-sat)', ''), ...commands, ...optimum].join('\n');
}

async function main(): Promise<void> {
  const start = performance.now();
  const ctx: Context = createContext();
  const problem = sets[set]?.[title]?.(ctx) as Problem;
  const { solver, questions } = 'questions' in problem ? problem : { solver: problem, questions: [{} as Question] };
  const outcomes: (Question & { answer: string; model?: Model })[] = [];
  for (const question of questions) {
    const { adding, assuming = [] } = question;
    if (adding) solver.push();
    if (adding) solver.add(adding);
    const timeout = Math.max(0, start + 1000 * Number(cap) - performance.now());
    const answer = await solver.check(assuming, { timeout });
    outcomes.push({ ...question, answer, model: answer === 'sat' ? solver.model() : undefined });
    if (adding) solver.pop();
  }
  const seconds = (performance.now() - start) / 1000;
  for (const { model, adding = [], assuming = [] } of outcomes)
    if (model?.value(ctx.And(solver.assertions(), adding, assuming)) === false)
      throw new Error('A model does not hold');
  const objective = 'objective' in solver ? solver.objective(0).term : undefined;
  writeFileSync(file, scriptOf(solver, questions, objective));
  const optimum = objective && outcomes[0]?.model?.eval(objective, true).sexpr();
  console.log(JSON.stringify({ seconds, answers: outcomes.map(({ answer }) => answer), optimum }));
}

main();
