import { at, cell, grid, type Problems, pairsOf, Random, times, transposed, windows } from '../problem';

export const rosters: Problems = {
  'social golfers'({ Solver, Bool, PbEq, AtMost, Or }) {
    const [solver, groups, size, weeks] = [new Solver(), 6, 3, 7];
    const players = times(groups * size, (p) => grid(weeks, groups, (w, g) => Bool.const(`plays${p}_${w}_${g}`)));
    const exactly = (flags: ReturnType<typeof Bool.vector>, count: number) =>
      PbEq(
        flags,
        flags.map(() => 1),
        count,
      );
    for (const week of players.flat()) solver.add(exactly(week, 1));
    for (const group of transposed(players.map((player) => player.flat()))) solver.add(exactly(group, size));
    for (const [a, b] of pairsOf(players))
      solver.add(
        AtMost(
          a.map((week, w) => Or(week.map((flag, g) => flag.and(cell(b, w, g))))),
          1,
        ),
      );
    return solver;
  },

  'exam timetable with wishes'({ Optimize, Int, Or }) {
    const [optimize, random, slots] = [new Optimize(), new Random('exams'), 5];
    const exams = Int.vector('slot', 24);
    for (const exam of exams) {
      optimize.add(Or(times(slots, (slot) => exam.eq(slot))));
      optimize.addSoft(exam.eq(random.between(0, slots - 1)), random.between(1, 4));
    }
    for (const [a, b] of pairsOf(exams)) {
      if (random.chance(12)) optimize.add(a.eq(b).not());
      else if (random.chance(18)) optimize.addSoft(Or(a.sub(b).gt(1), b.sub(a).gt(1)), 2);
    }
    return optimize;
  },

  'cover for absences'({ Solver, Int, Bool, And }) {
    const [solver, random, staff, days] = [new Solver(), new Random('absences'), 12, 21];
    const duty = grid(staff, days, (p, d) => Int.const(`duty${p}_${d}`));
    const sum = (terms: (typeof duty)[0]) => terms.reduce((all, term) => all.add(term));
    for (const day of duty.flat()) solver.add(And(Int.val(0).le(day), Int.val(1).ge(day)));
    for (const day of transposed(duty)) solver.add(sum(day).gt(6));
    const absences = duty.flatMap((own, p) => {
      solver.add(sum(own).lt(14));
      for (const run of windows(own, 5)) solver.add(sum(run).lt(5));
      for (const run of windows(own, 3)) solver.add(at(run, 1).le(at(run, 0).add(at(run, 2))));
      return times(days / 3, (k) => {
        const away = Bool.const(`away${p}_${k}`);
        solver.add(away.implies(sum(own.slice(3 * k, 3 * k + 3)).eq(0)));
        return away;
      });
    });
    return { solver, questions: times(15, () => ({ assuming: random.shuffled(absences).slice(0, 8) })) };
  },
};
