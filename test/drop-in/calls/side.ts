/** Runs calls on one package, and describes what they give in a form that both packages can agree on. */
import { lowLevelParameters } from '../declarations';
import { fixtures } from './values';

/** Stops z3-solver where it would go on with a null handle or an unnoticed error, and so corrupt its heap. */
export function makeCareful(Z3: any): void {
  const { get_error_code: errorCode } = Z3;
  for (const [name, types] of lowLevelParameters) {
    if (/error|_ref$|^mk_context/.test(name)) continue;
    const original = Z3[name];
    const checks = types.map((type) => {
      if (type === 'string') return (value) => typeof value === 'string';
      const isHandle = /^Z3_(ast|app|sort|func_decl|func_interp|tactic|rcf_num|model|ast_vector)(\[\])?$/.test(type);
      return (value) => !isHandle || [value].flat().every((handle) => handle > 0 && typeof handle === 'number');
    });
    Z3[name] = (...args) => {
      if (!checks.every((check, i) => check(args[i]))) throw new Error(`A bad argument for ${name}`);
      const result = original(...args);
      if (types[0] === 'Z3_context' && !(result instanceof Promise) && errorCode(args[0])) throw new Error(name);
      return result;
    };
  }
}

export async function sideOf(api: any) {
  const ctx = api.Context('main');
  const AsyncFunction = (async () => {}).constructor as any;
  const scope = `const { ${Object.keys(ctx)} } = ctx; ${fixtures}; return [witnesses, (code) => eval(code)];`;
  const [witnesses, run] = await new AsyncFunction('ctx', 'api', scope)(ctx, api);

  function describe(value: any, term: (each: any) => string): string {
    const all = (items) => `[${Array.from(items, (item) => describe(item, term))}]`;
    if (typeof value !== 'object' || value === null) return `${typeof value} ${String(value)}`;
    if (!('ctx' in value)) return all(Symbol.iterator in value ? value : [value.numerator, value.denominator]);
    if (ctx.isExpr(value)) return `${term(value)}: ${value.sort.sexpr()}`;
    if (ctx.isAstVector(value)) return all(value);
    if (ctx.isAst(value) || ctx.isGoal(value) || ctx.isRCFNum(value)) return value.toString();
    if (value.ptr === 0) throw new Error('A null handle');
    return value.assertions ? all(value.assertions()) : 'an object';
  }
  const tidy = (text: string) => text.replace(/\s+/g, ' ').replace(/(!|name)\d+/g, '$1');
  const evaluated = (term) => `${witnesses.map((model) => model.eval(term, true).sexpr())}`;

  /** What the call gives: as it prints, and with its terms evaluated in two models. */
  return async (call: string): Promise<{ print: string; values?: () => string; failed?: true }> => {
    try {
      const result = await run(call);
      return { print: tidy(describe(result, (term) => term.sexpr())), values: () => tidy(describe(result, evaluated)) };
    } catch (error) {
      return { print: `throws ${tidy(`${error.message}`)}`, failed: true };
    }
  };
}
