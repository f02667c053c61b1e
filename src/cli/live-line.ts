/** One line on a terminal's standard error, which shows how long work is going. Pipes and files never see it. */
import type { Progress } from '../lanes/progress';

/** Milliseconds between two drawings, and before the first: quick work shows nothing. */
const INTERVAL = 250;

const ERASE = '\r\x1b[K';

const isLive = process.stderr.isTTY === true && process.env.TERM !== 'dumb';

let [subject, detail] = ['', ''];
let isDrawn = false;

/** Call it before writing anything else. The line comes back by itself. */
export function eraseLine(): void {
  if (isDrawn) process.stderr.write(ERASE);
  isDrawn = false;
}

/** Says what is being worked on. */
export function setSubject(text: string): void {
  [subject, detail] = [text, ''];
}

function showProgress({ running, objectives = [] }: Progress): void {
  const values = objectives.map(({ best, bound }) =>
    [best !== undefined && `best ${best}`, bound !== undefined && `bound ${bound}`].filter(Boolean).join(', '),
  );
  detail = [values.some(Boolean) && values.map((each) => each || '-').join('; '), running.join(', ')]
    .filter(Boolean)
    .join('  ');
}

/** The option of a check that puts its progress on the line. */
export const onProgress = isLive ? showProgress : undefined;

function draw(milliseconds: number): void {
  const seconds = milliseconds / 1000;
  const time =
    seconds < 60 ? `${seconds.toFixed(1)} s` : `${Math.floor(seconds / 60)} min ${Math.floor(seconds % 60)} s`;
  // A line that wraps cannot be erased, and beyond Latin letters a character may take two columns.
  const room = (process.stderr.columns || 80) - 1;
  const name = subject.length > room / 2 ? `…${subject.slice(-room / 2)}` : subject;
  const line = [time, name, detail].filter(Boolean).join('  ');
  process.stderr.write(ERASE + line.replace(/[^ -~\xa0-\u024f…]/g, '?').slice(0, room));
  isDrawn = true;
}

/** Shows the line for as long as the work lasts. */
export async function withLiveLine<Result>(text: string, work: () => Promise<Result>): Promise<Result> {
  if (!isLive) return work();
  setSubject(text);
  const started = performance.now();
  const timer = setInterval(() => draw(performance.now() - started), INTERVAL);
  try {
    return await work();
  } finally {
    clearInterval(timer);
    eraseLine();
  }
}
