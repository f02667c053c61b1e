import { operators } from '../language/operators';
import { constructorsOf, FLOAT_FORMAT, sorts, WIDTH } from '../language/sorts';
import { symbols } from '../language/symbols';
import { apply, type Term } from '../language/terms';
import { Z3 } from './package';

export type Answer = 'sat' | 'unsat' | 'unknown';

/** Z3's own steps, so that what the reference decides does not depend on the machine. */
const STEP_LIMIT = 100_000;

const builtInSorts: Record<string, [maker: string, ...args: number[]]> = {
  Bool: ['mk_bool_sort'],
  Int: ['mk_int_sort'],
  Real: ['mk_real_sort'],
  Bits: ['mk_bv_sort', WIDTH],
  Float: ['mk_fpa_sort', ...FLOAT_FORMAT],
  Text: ['mk_string_sort'],
};

/** One plain Z3 context, with harmless names and a new solver for each check. */
export class Reference {
  private readonly context;
  private readonly limit;
  private readonly declared = new Map<string, any>();

  constructor() {
    const config = Z3.mk_config();
    this.context = Z3.mk_context(config);
    Z3.del_config(config);
    this.limit = this.call('mk_params');
    this.call('params_set_uint', this.limit, this.call('mk_string_symbol', 'rlimit'), STEP_LIMIT);
  }

  /** Calls a function of the C API on the context. */
  call(name: string, ...args: unknown[]): any {
    return (Z3 as any)[name](this.context, ...args);
  }

  check(formulas: Term[]): Answer {
    const asts = formulas.map((formula) => this.term(formula));
    for (const maker of ['mk_simple_solver', 'mk_solver']) {
      const solver = this.call(maker);
      this.call('solver_set_params', solver, this.limit);
      for (const ast of asts) this.call('solver_assert', solver, ast);
      const result = this.call('solver_checkSync', solver);
      this.call('solver_dec_ref', solver);
      if (result !== 0) return result > 0 ? 'sat' : 'unsat';
    }
    return 'unknown';
  }

  term({ op, args, value }: Term): any {
    return operators[op].make(
      this,
      args.map((arg) => this.term(arg)),
      value as string,
    );
  }

  print(term: Term): string {
    return this.call('ast_to_string', this.term(term));
  }

  script(formulas: Term[]): string {
    const solver = this.call('mk_solver');
    for (const formula of formulas) this.call('solver_assert', solver, this.term(formula));
    const text = this.call('solver_to_string', solver);
    this.call('solver_dec_ref', solver);
    return text;
  }

  sort(name: string): any {
    if (!this.declared.has(name)) this.declared.set(name, this.makeSort(name));
    return this.declared.get(name);
  }

  symbol(name: string): any {
    if (this.declared.has(name)) return this.declared.get(name);
    const { domain, range, definition } = symbols[name];
    const signature = [domain.map((sort) => this.sort(sort)), this.sort(range)];
    const declaration = this.call(definition ? 'mk_rec_func_decl' : 'mk_func_decl', this.name(name), ...signature);
    this.declared.set(name, declaration);
    if (definition) {
      const parameters = definition.parameters.map((parameter) => this.term(apply(parameter)));
      this.call('add_rec_def', declaration, parameters, this.term(definition.body));
    }
    return declaration;
  }

  release() {
    Z3.del_context(this.context);
  }

  private name(thing: string) {
    return this.call('mk_string_symbol', `the_${thing}`);
  }

  private makeSort(name: string) {
    const description = sorts[name];
    if (description.kind === 'builtIn') return this.call(...builtInSorts[name]);
    if (description.kind === 'uninterpreted') return this.call('mk_uninterpreted_sort', this.name(name));
    if (description.kind === 'array')
      return this.call('mk_array_sort', this.sort(description.index), this.sort(description.element));
    const constructors = constructorsOf(name).map(([maker, fields]) =>
      this.call(
        'mk_constructor',
        this.name(maker),
        this.name(`is_${maker}`),
        fields.map(([field]) => this.name(field)),
        fields.map(([, sort]) => (sort === name ? null : this.sort(sort))),
        fields.map(() => 0),
      ),
    );
    return this.call('mk_datatype', this.name(name), constructors);
  }
}
