import { closeSync, openSync, writeSync } from 'node:fs';
import { inspect } from 'node:util';
import { api, Context } from './package';

const AsyncFunction = (async () => {}).constructor as FunctionConstructor;

/**
 * The package's side of a program. Every call is a line of JavaScript, which goes to a file before it runs.
 * So the program that a failure prints is the one that ran, can be run by itself, and outlives a crash.
 */
export class Script {
  private readonly variables: Record<string, unknown> = { z3: api, Context };
  private readonly counts = new Map<string, number>();
  private readonly file: number;
  /** The last result. It waits for the next line, which halves the writes. */
  private note = '';

  constructor(path: string) {
    this.file = openSync(path, 'w');
    this.write("import * as z3 from 'z3-native';\nconst { Context } = await z3.init();");
  }

  /** The value of an expression. */
  run(code: string): any {
    this.write(`\n${code};`);
    try {
      return this.noted(this.evaluate(Function, code));
    } catch (error) {
      throw this.notedError(error);
    }
  }

  /** The value of an expression that has `await` in it. */
  async wait(code: string): Promise<any> {
    this.write(`\n${code};`);
    try {
      return this.noted(await this.evaluate(AsyncFunction, code));
    } catch (error) {
      throw this.notedError(error);
    }
  }

  /** Declares a variable, and gives its name. A name that ends in `#` gets a number there. */
  define(name: string, code: string): string {
    const variable = this.declare(name, code);
    try {
      this.variables[variable] = this.evaluate(Function, code);
    } catch (error) {
      throw this.notedError(error);
    }
    return variable;
  }

  /** Like `define`, for an expression that has `await` in it. */
  async defineAwaited(name: string, code: string): Promise<string> {
    const variable = this.declare(name, code);
    try {
      this.variables[variable] = await this.evaluate(AsyncFunction, code);
    } catch (error) {
      throw this.notedError(error);
    }
    return variable;
  }

  has(variable: string): boolean {
    return variable in this.variables;
  }

  valueOf(variable: string): any {
    return this.variables[variable];
  }

  flush() {
    this.write('');
  }

  close() {
    closeSync(this.file);
  }

  private declare(name: string, code: string): string {
    const count = this.counts.get(name) ?? 0;
    this.counts.set(name, count + 1);
    const variable = name.replace('#', `${count}`);
    this.write(`\nvar ${variable} = ${code};`);
    return variable;
  }

  private evaluate(compile: FunctionConstructor, code: string) {
    return compile('variables', `with (variables) return ${code};`)(this.variables);
  }

  private noted(value: unknown) {
    if (value !== undefined) this.note = ` // ${inspect(value, { breakLength: Infinity, compact: true, depth: 2 })}`;
    return value;
  }

  private notedError(error: unknown) {
    this.write(` // throws ${`${error}`.split('\n')[0]}`);
    return error;
  }

  private write(text: string) {
    writeSync(this.file, this.note + text);
    this.note = '';
  }
}
