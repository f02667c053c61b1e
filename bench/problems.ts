/** SMT-LIB problems that take Z3 from a tenth of a second to a few seconds. */

const range = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

const script = (logic: string, lines: string[]): string => `(set-logic ${logic})\n${lines.join('\n')}\n(check-sat)\n`;

/** The same numbers for the same seed. */
function random(seed: number): (bound: number) => number {
  let state = seed;
  return (bound) => {
    state = (state * 48271) % 2147483647;
    return state % bound;
  };
}

/** One pigeon more than holes: unsat. */
export function pigeonhole(holes: number): string {
  const pigeons = range(holes + 1);
  return script('QF_UF', [
    ...pigeons.flatMap((p) => range(holes).map((h) => `(declare-const p${p}h${h} Bool)`)),
    ...pigeons.map(
      (p) =>
        `(assert (or ${range(holes)
          .map((h) => `p${p}h${h}`)
          .join(' ')}))`,
    ),
    ...range(holes).flatMap((h) =>
      pigeons.flatMap((p) => range(p).map((q) => `(assert (not (and p${p}h${h} p${q}h${h})))`)),
    ),
  ]);
}

/** A prime has no factors: unsat. */
function factors(prime: bigint): string {
  const bits = prime.toString(2).length;
  const wide = (name: string): string => `((_ zero_extend ${bits}) ${name})`;
  return script('QF_BV', [
    ...['a', 'b'].map((name) => `(declare-const ${name} (_ BitVec ${bits}))(assert (bvugt ${name} (_ bv1 ${bits})))`),
    `(assert (= (bvmul ${wide('a')} ${wide('b')}) (_ bv${prime} ${2 * bits})))`,
  ]);
}

/** Jobs that visit each machine in a random order, against a deadline. */
function jobShop(size: number, deadline: number, seed: number): string {
  const next = random(seed);
  const tasks = range(size).flatMap((job) => {
    const machines = range(size)
      .map((machine) => ({ machine, key: next(1000) }))
      .sort((a, b) => a.key - b.key);
    return machines.map(({ machine }, step) => ({ name: `j${job}s${step}`, job, step, machine, length: 1 + next(99) }));
  });
  type Task = (typeof tasks)[0];
  const before = (a: Task, b: Task): string => `(>= (- ${b.name} ${a.name}) ${a.length})`;
  return script('QF_IDL', [
    ...tasks.map(({ name, length }) => `(declare-const ${name} Int)(assert (<= 0 ${name} ${deadline - length}))`),
    ...tasks.flatMap((a, i) =>
      tasks.slice(i + 1).flatMap((b) => {
        if (a.job === b.job) return b.step === a.step + 1 ? [`(assert ${before(a, b)})`] : [];
        return a.machine === b.machine ? [`(assert (or ${before(a, b)} ${before(b, a)}))`] : [];
      }),
    ),
  ]);
}

/** Random clauses over linear inequalities. */
function linear(variables: number, clauses: number, seed: number): string {
  const next = random(seed);
  const signed = (bound: number): string => (next(2) ? `${1 + next(bound)}` : `(- ${1 + next(bound)})`);
  const atom = (): string =>
    `(<= (+ ${range(3)
      .map(() => `(* ${signed(9)} x${next(variables)})`)
      .join(' ')}) ${signed(20)})`;
  return script('QF_LRA', [
    ...range(variables).map((i) => `(declare-const x${i} Real)`),
    ...range(clauses).map(() => `(assert (or ${atom()} ${atom()}))`),
  ]);
}

export const problems: Record<string, string> = {
  pigeonhole: pigeonhole(8),
  factors: factors(16777213n),
  'job-shop': jobShop(14, 1090, 1),
  linear: linear(13, 52, 2),
};

/** Easy ones, after which the JavaScript is compiled and the libraries are loaded. */
export const warmUps: Record<string, string> = {
  'warm-pigeonhole': pigeonhole(6),
  'warm-factors': factors(221n),
  'warm-job-shop': jobShop(14, 5000, 3),
};

/** A problem that takes no search, and is another for each number. */
export const tinyProblem = (n: number): string =>
  `(declare-const x Int) (declare-const y Int) (assert (> x ${n})) (assert (= (+ x y) 10))`;
