/** Terms nest sorts that no text spells out, as `(seq.unit (seq.unit 0))` does. This finds how deeply, at least. */
import { MAX_SORT_DEPTH, TOO_DEEP } from '../../low-level/sort-shapes';
import type { Span } from './commands';
import { Lexer } from './lexer';
import type { Source } from './source';

/** Operators whose result has a sort around their operand's. */
export const wrapsSorts = /seq\.unit|set\.singleton|lambda|to.re\b/;

/** How much deeper than each operand's sort the result's is. The last one repeats. */
type Steps = readonly number[];

const UNRELATED = -Infinity;

function byHead(table: Record<string, Steps>): Map<string, Steps> {
  return new Map(Object.entries(table).flatMap(([heads, steps]) => heads.split(' ').map((head) => [head, steps])));
}

const operators = byHead({
  'seq.unit set.singleton seq.to.re': [1],
  lambda: [UNRELATED, 1],
  'let ite': [UNRELATED, 0],
  'seq.++ set.union set.intersect set.difference': [0],
  '! as store seq.at seq.extract seq.replace': [0, UNRELATED],
});

interface List {
  /** Undefined until it is known. */
  head: string | undefined;
  /** The lists after a binder: of its variables, and of each one. */
  readonly role: 'term' | 'variables' | 'variable';
  operands: number;
  depth: number;
  readonly bound: [name: string, depth: number][];
}

export class TermDepths {
  private readonly constructors = new Map<string, Steps>();
  private readonly labels = new Map<string, number>();

  /** For a datatype with parameters: whether each field's sort is one of them. */
  addConstructor(name: string, areParameters: readonly boolean[]): void {
    if (areParameters.includes(true))
      this.constructors.set(
        name,
        areParameters.map((isParameter) => (isParameter ? 1 : UNRELATED)),
      );
  }

  /** Throws past the limit. */
  read(source: Source, { start, end }: Span): void {
    if (this.constructors.size === 0 && !wrapsSorts.test(source.text.slice(start, end))) return;
    const variables = new Map<string, number[]>();
    const open: List[] = [];
    const addOperand = (list: List | undefined, depth: number): void => {
      if (!list) return;
      list.head ??= '';
      const steps = list.role === 'variable' ? [0] : (operators.get(list.head) ?? this.constructors.get(list.head));
      const step = steps?.[Math.min(list.operands, steps.length - 1)] ?? UNRELATED;
      list.depth = Math.max(list.depth, depth + step);
      list.operands++;
    };
    for (const lexer = new Lexer(source.text, start); lexer.end < end; ) {
      const kind = lexer.next();
      const list = open.at(-1);
      if (kind === 'open') {
        const isBinder =
          list?.role === 'term' && list.operands === 0 && /^(let|forall|exists|lambda|choice)$/.test(list.head ?? '');
        const role = isBinder ? 'variables' : list?.role === 'variables' ? 'variable' : 'term';
        open.push({ head: undefined, role, operands: 0, depth: 0, bound: [] });
      } else if (kind === 'end' || !list) {
        return;
      } else if (kind === 'close') {
        open.pop();
        const outer = open.at(-1);
        if (list.depth > MAX_SORT_DEPTH) throw source.error(lexer.start, TOO_DEEP, 'limit');
        if (list.role === 'variable')
          open.at(-2)?.bound.push([list.head ?? '', open.at(-2)?.head === 'let' ? list.depth : 0]);
        for (const [name, depth] of list.role === 'variables' ? (outer?.bound ?? []) : []) {
          if (!variables.has(name)) variables.set(name, []);
          variables.get(name)?.push(depth);
        }
        for (const [name] of list.bound) variables.get(name)?.pop();
        addOperand(outer, list.depth);
      } else if (list.head === undefined) {
        list.head = lexer.name();
      } else if (lexer.name() === ':named' && list.depth > 0 && lexer.next()) {
        this.labels.set(lexer.name(), list.depth);
      } else {
        addOperand(list, variables.get(lexer.name())?.at(-1) ?? this.labels.get(lexer.name()) ?? 0);
      }
    }
  }
}
