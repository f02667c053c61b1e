import { backends } from '../engines/registry/registry';
import { UnsupportedError } from '../low-level/errors';
import { setSubject } from './live-line';
import type { ProblemCommand } from './problems';
import { type CommonOptions, Exit, signal, table } from './run';

interface Row {
  backend: string;
  answer: string;
  /** Milliseconds. */
  min?: number;
  median?: number;
  max?: number;
}

/** Times checks of the same terms, each on a new solver. A list of backends is compared here, not raced. */
export const bench: ProblemCommand<CommonOptions & { runs: number }> = async (
  ctx,
  source,
  { backend, timeout, runs },
) => {
  const assertions = new ctx.ParserContext().read({ source }, { trusted: true });
  const names =
    backend === undefined ? backends().flatMap(({ name, available }) => (available ? name : [])) : [backend].flat();
  const measure = async (name: (typeof names)[number]): Promise<Row> => {
    const [times, answers] = [[] as number[], new Set<string>()];
    while (times.length < runs && !answers.has('unknown')) {
      setSubject(`${name} (${names.indexOf(name) + 1} of ${names.length}), run ${times.length + 1} of ${runs}`);
      const started = performance.now();
      const solver = new ctx.Solver({ backend: name });
      solver.add(assertions);
      answers.add(await solver.check({ timeout, signal }));
      times.push(Number((performance.now() - started).toFixed(2)));
      solver.release();
    }
    times.sort((a, b) => a - b);
    const median = ((times[(times.length - 1) >> 1] ?? 0) + (times[times.length >> 1] ?? 0)) / 2;
    return { backend: name, answer: [...answers].join('/'), min: times[0], median, max: times.at(-1) };
  };
  const rows: Row[] = [];
  for (const name of names) {
    const row = await measure(name).catch((error) => {
      if (error instanceof UnsupportedError) return { backend: name, answer: 'unsupported' };
      throw error;
    });
    rows.push(row);
  }
  const definite = new Set(
    rows.flatMap(({ answer }) => answer.split('/')).filter((answer) => answer === 'sat' || answer === 'unsat'),
  );
  const cells = rows.map(({ backend, answer, min, median, max }) => [
    backend,
    answer,
    ...[min, median, max].map((time) => time?.toFixed(1) ?? ''),
  ]);
  const text = table([['backend', 'answer', 'min ms', 'median ms', 'max ms'], ...cells]);
  if (definite.size > 1)
    return { exit: Exit.failure, result: 'disagreement', text: `${text}The backends disagree.\n`, details: { rows } };
  const [result = 'unknown'] = definite;
  return { exit: definite.size > 0 ? Exit.done : Exit.unknown, result, text, details: { rows } };
};
