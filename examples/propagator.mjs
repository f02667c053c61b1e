// Teaches Z3 a constraint that is awkward as a formula: the chosen edges of a graph form no cycle.
import { createContext } from 'z3-native';

const { Bool, AtLeast, Solver, isTrue } = createContext();

const edges = ['ab', 'bc', 'ca', 'cd', 'db', 'ad'].map((name) => Bool.const(name));

class Acyclic {
  chosen = [];
  levels = [];

  push() {
    this.levels.push(this.chosen.length);
  }

  pop(count) {
    this.chosen.length = this.levels.splice(-count)[0];
  }

  fixed(edge, value, search) {
    if (!isTrue(value)) return;
    const [from, to] = edge.name();
    const back = this.path(to, from);
    if (back) search.conflict([edge, ...back]);
    else this.chosen.push(edge);
  }

  path(from, to) {
    if (from === to) return [];
    for (const edge of this.chosen.filter((each) => each.name()[0] === from)) {
      const rest = this.path(edge.name()[1], to);
      if (rest) return [edge, ...rest];
    }
  }
}

const solver = new Solver();
solver.propagate(new Acyclic(), edges);

for (const count of [5, 4]) {
  solver.push();
  solver.add(AtLeast(edges, count), Bool.const('bc'));
  const found = (await solver.check()) === 'sat';
  console.log(
    `${count} edges with bc: ${found ? edges.filter((edge) => solver.model().value(edge)).join(' ') : 'impossible'}`,
  );
  solver.pop();
}
