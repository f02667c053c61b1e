import { type Names, nameOf } from '../language/names';
import { featuresOf, operators, sortsIn } from '../language/operators';
import { constructorsOf, FLOAT_FORMAT, isEnumeration, sorts, WIDTH } from '../language/sorts';
import { symbols } from '../language/symbols';
import type { Term } from '../language/terms';
import type { Script } from './script';

const builtInSorts: Record<string, string> = {
  Bool: 'Bool.sort()',
  Int: 'Int.sort()',
  Real: 'Real.sort()',
  Bits: `BitVec.sort(${WIDTH})`,
  Float: `Float.sort(${FLOAT_FORMAT.join(', ')})`,
  Text: 'String.sort()',
};

/** Whether a term has something that its name alone does not identify in another context. */
export function hasDefinitions(terms: Term[]): boolean {
  const features = featuresOf(terms);
  return (
    features.has('fresh') ||
    features.has('recursion') ||
    [...sortsIn(terms)].some((sort) => sorts[sort].kind === 'datatype')
  );
}

/** Spells terms as calls on one of the package's contexts, and declares what they use when it is first needed. */
export class Spelling {
  /** `origin` is where this context gets definitions from, by translation. */
  constructor(
    private readonly script: Script,
    private readonly names: Names,
    readonly context: string,
    private readonly origin?: Spelling,
  ) {}

  term(term: Term): string {
    if (this.origin && hasDefinitions([term])) return `${this.origin.term(term)}.translate(${this.context})`;
    return operators[term.op].spell(
      this,
      term.args.map((arg) => this.term(arg)),
      term.value as string,
    );
  }

  list(terms: Term[]): string {
    return terms.map((term) => this.term(term)).join(', ');
  }

  name(thing: string): string {
    return JSON.stringify(nameOf(this.names, thing));
  }

  sort(sort: string): string {
    const { context, script } = this;
    const description = sorts[sort];
    if (description.kind === 'builtIn') return `${context}.${builtInSorts[sort]}`;
    if (description.kind === 'array')
      return `${context}.Array.sort(${this.sort(description.index)}, ${this.sort(description.element)})`;
    const variable = this.variable(sort);
    if (script.has(variable)) return variable;
    if (description.kind === 'uninterpreted')
      return script.define(variable, `${context}.Sort.declare(${this.name(sort)})`);
    const constructors = constructorsOf(sort);
    if (isEnumeration(sort)) {
      const members = constructors.map(([member]) => this.name(member));
      return script.define(variable, `${context}.EnumSort(${this.name(sort)}, [${members.join(', ')}])`);
    }
    const draft = script.define(`${variable}Draft`, `${context}.Datatype(${this.name(sort)})`);
    const declarations = constructors.map(([maker, fields]) => {
      const pairs = fields.map(([field, of]) => `[${this.name(field)}, ${of === sort ? draft : this.sort(of)}]`);
      return `.declare(${[this.name(maker), ...pairs].join(', ')})`;
    });
    return script.define(variable, `${draft}${declarations.join('')}.create()`);
  }

  symbol(symbol: string): string {
    const { context, script } = this;
    const variable = this.variable(symbol);
    if (script.has(variable)) return variable;
    const { domain, range, isFresh, definition } = symbols[symbol];
    const [name, signature] = [this.name(symbol), [...domain, range].map((sort) => this.sort(sort)).join(', ')];
    if (isFresh) return script.define(variable, `${context}.FreshConst(${signature}, ${name})`);
    const maker = definition ? 'RecFunc.declare' : domain.length > 0 ? 'Function.declare' : 'Const';
    script.define(variable, `${context}.${maker}(${name}, ${signature})`);
    if (definition) {
      const parameters = definition.parameters.map((parameter) => this.symbol(parameter)).join(', ');
      script.run(`${context}.RecFunc.addDefinition(${variable}, [${parameters}], ${this.term(definition.body)})`);
    }
    return variable;
  }

  private variable(thing: string): string {
    return this.origin ? `${this.context}_${thing}` : thing;
  }
}
