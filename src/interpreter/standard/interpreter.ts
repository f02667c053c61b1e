import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { BackendName } from '../../engines/registry/registry';
import type { CheckSatResult } from '../../engines/results';
import type { Operation } from '../../lanes/operation';
import type { CheckOptions } from '../../lanes/progress';
import { Z3Error } from '../../low-level/errors';
import { packageRoot } from '../../low-level/platform';
import { loadZ3, Z3 } from '../../low-level/z3';
import type { Model } from '../../models/model';
import type { BackendSettings } from '../../search/backend-choice';
import { quoteName } from '../../smtlib/syntax/commands';
import { Lexer } from '../../smtlib/syntax/lexer';
import { isDeclaration } from '../../smtlib/syntax/script';
import type { Piece } from '../../smtlib/syntax/stream';
import type { Optimize } from '../../solving/optimize/optimize';
import type { Bool } from '../../terms/logic/bool';
import { isNamedAssertion, termNamesIn } from '../commands/declared-names';
import {
  argumentsOf,
  errorReply,
  type Interpreter,
  itemsIn,
  joined,
  type Reply,
  SILENCE,
  stringIn,
  textOfAll,
} from '../commands/interpreter';
import { hasRealNumerals, isKnownLogic } from '../commands/logics';
import { Options, optionIn } from '../commands/options';
import { mayGoOn, Stride } from '../commands/pacing';
import { AssertionStack } from './assertion-stack';
import { isGoal, objectivesOf } from './objectives';
import { isGloballyCompliant } from './script-parser';

const isStatement = (piece: Piece): boolean =>
  piece.name === 'assert' || (isDeclaration(piece) && piece.name !== 'set-logic');

/** The arguments of the other commands, each as its first character. */
const shapes = new Map<string, [shape: RegExp, takes: string]>([
  ['check-sat', [/^/, 'assumptions']],
  ['check-sat-assuming', [/^\($/, 'a list of assumptions']],
  ['echo', [/^"$/, 'a string']],
  ['get-info', [/^:$/, 'a keyword']],
  ['get-model', [/^\d*$/, 'no arguments']],
  ['get-option', [/^:$/, 'a keyword']],
  ['get-value', [/^\((:\d)?$/, 'a list of terms']],
  ['pop', [/^\d?$/, 'a number']],
  ['push', [/^\d?$/, 'a number']],
  ['set-info', [/^:.?$/, 'a keyword and a value']],
  ['set-logic', [/^[^(":\d]$/, 'the name of a logic']],
  ['set-option', [/^:.$/, 'a keyword and a value']],
  ...'exit get-assertions get-assignment get-objectives get-unsat-assumptions get-unsat-core reset reset-assertions'
    .split(' ')
    .map((name): [string, [RegExp, string]] => [name, [/^$/, 'no arguments']]),
]);

/** The most scopes that one command opens or closes. */
const MAX_SCOPES = 100_000;

function isClosed(text: string): boolean {
  const lexer = new Lexer(text);
  let depth = 0;
  for (let kind = lexer.next(); kind !== 'end'; kind = lexer.next())
    depth += Number(kind === 'open') - Number(kind === 'close');
  return depth === 0;
}

/** SMT-LIB's standard commands, and those for optimization, on any backend. */
export class StandardInterpreter implements Interpreter {
  readonly options = new Options();
  private readonly stride = new Stride();
  private stack: AssertionStack;
  /** That which the optimizer has been told, since telling it again would restart a series of checks. */
  private priority: readonly [Optimize, string] | undefined;
  private logic: string | undefined;
  private status = 'unknown';
  /** For each scope, the assertions as they were written. They are kept only if the script asks for that. */
  private written: string[][] = [[]];
  /** The last check, until the assertions change. */
  private last: { answer: CheckSatResult; assumptions: Bool[] } | undefined;

  constructor(
    private readonly settings: BackendSettings,
    private readonly checkTimeout = Infinity,
    private readonly onProgress?: CheckOptions['onProgress'],
  ) {
    loadZ3();
    this.options.assign('smtlib2_compliant', `${isGloballyCompliant()}`);
    this.stack = new AssertionStack(settings, this.options);
  }

  async run(pieces: readonly Piece[], operation: Operation): Promise<Reply> {
    // Many statements are read at once, unless something must be known of each.
    const isPlain = (piece: Piece): boolean =>
      !this.options.isOn('print_success') &&
      !this.options.isOn('produce_assertions') &&
      isStatement(piece) &&
      (isNamedAssertion(piece) || termNamesIn(piece).length === 0);
    let reply = SILENCE;
    for (let next = 0; next < pieces.length && (await mayGoOn(operation)); ) {
      const batch = pieces.slice(next, this.stride.endOf(pieces, next, isPlain));
      next += batch.length;
      const started = performance.now();
      reply = joined(reply, batch.length > 1 ? this.state(batch) : await this.reply(batch[0] as Piece, operation));
      this.stride.took(performance.now() - started);
    }
    return reply;
  }

  answeredBy(): BackendName | undefined {
    return this.stack.solver.answeredBy();
  }

  close(): void {
    this.stack.close();
  }

  private success(): string {
    return this.options.isOn('print_success') ? 'success\n' : '';
  }

  private state(pieces: readonly Piece[]): Reply {
    const { errors, hasAsserted } = this.stack.state(pieces);
    if (hasAsserted) this.last = undefined;
    if (hasAsserted && this.options.isOn('produce_assertions'))
      this.written.at(-1)?.push(itemsIn(textOfAll(pieces))[1] ?? '');
    return { output: errors || this.success(), failed: errors !== '' };
  }

  private async reply(piece: Piece, operation: Operation): Promise<Reply> {
    try {
      if (/^([\d:#]|$)/.test(piece.name))
        throw new Z3Error(`invalid command, ${piece.text[0] === '(' ? 'symbol' : "'('"} expected`);
      if (isStatement(piece)) return this.state([piece]);
      const printed = await this.execute(piece, operation);
      return { output: printed === undefined ? this.success() : `${printed}\n`, failed: false };
    } catch (error) {
      if (!(error instanceof Z3Error || error instanceof RangeError || error instanceof TypeError)) throw error;
      return errorReply(piece, error.message);
    }
  }

  /** What the command prints, if anything. */
  private async execute(piece: Piece, operation: Operation): Promise<string | undefined> {
    const { name, text } = piece;
    if (!isClosed(text)) throw new Z3Error('this ( is never closed');
    if (isGoal(piece)) {
      this.stack.aim(piece);
      this.last = undefined;
      return undefined;
    }
    const [shape, takes] = shapes.get(name) ?? [];
    if (!shape) return 'unsupported';
    const args = itemsIn(text).slice(1);
    if (!shape.test(args.map((arg) => arg[0]).join(''))) throw new Z3Error(`${name} takes ${takes}`);
    const [first = ''] = args;
    switch (name) {
      case 'set-logic':
        return this.setLogic(piece);
      case 'set-info':
        return first === ':status' ? this.setStatus(argumentsOf(piece)[1] ?? '') : undefined;
      case 'set-option':
        return this.setOption(piece);
      case 'get-option':
        return this.options.get(optionIn(piece)) ?? Z3.global_param_get(optionIn(piece)) ?? 'unsupported';
      case 'push':
      case 'pop':
        return this.changeScopes(name, Number(first || 1));
      case 'reset':
        return this.reset();
      case 'reset-assertions':
        [this.last, this.written] = [undefined, this.written.map(() => [])];
        return void this.stack.retractAll();
      case 'check-sat':
      case 'check-sat-assuming':
        return this.check(name === 'check-sat' ? args : itemsIn(first), operation);
      case 'get-model':
        return this.definitions();
      case 'get-objectives':
        return objectivesOf(this.stack.optimizer);
      case 'get-value':
        return this.values(itemsIn(first));
      case 'get-assignment':
        return this.assignment();
      case 'get-unsat-core':
      case 'get-unsat-assumptions':
        return this.core(name === 'get-unsat-assumptions');
      case 'get-assertions':
        return `(${(this.options.isOn('produce_assertions') ? this.written.flat() : [...this.stack.solver.assertions()]).join('\n ')})`;
      case 'get-info':
        return this.info(first);
      case 'echo':
        return this.options.isOn('smtlib2_compliant') ? first : stringIn(first);
      default:
        return undefined;
    }
  }

  private setLogic(piece: Piece): string | undefined {
    const [logic = ''] = argumentsOf(piece);
    if (this.logic !== undefined) throw new Z3Error('the logic has already been set');
    if (!isKnownLogic(logic)) return 'unsupported';
    this.logic = logic;
    if (hasRealNumerals(logic))
      this.stack.state([{ ...piece, name: 'set-option', text: '(set-option :numeral-as-real true)' }]);
    return undefined;
  }

  private setStatus(status: string): undefined {
    if (/^(sat|unsat|unknown)$/.test(status)) this.status = status;
    else if (stringIn(status) === undefined) throw new Z3Error("invalid ':status' attribute");
  }

  private setOption(piece: Piece): undefined {
    this.options.set(piece);
    const name = optionIn(piece);
    if (name === 'smtlib2_compliant') this.stack.followMode();
    if (name === 'numeral_as_real' || name === 'int_real_coercions')
      this.stack.state([{ ...piece, text: `(set-option :${name.replaceAll('_', '-')} ${this.options.get(name)})` }]);
  }

  private changeScopes(command: string, count: number): undefined {
    if (!Number.isInteger(count) || count > MAX_SCOPES)
      throw new Z3Error(`${command} takes a number up to ${MAX_SCOPES}`);
    if (command === 'pop' || count > 0) this.last = undefined;
    if (command === 'pop') this.stack.pop(count);
    for (let i = 0; i < count; i++) {
      if (command === 'pop') this.written.pop();
      else {
        this.stack.push();
        this.written.push([]);
      }
    }
  }

  private reset(): undefined {
    const stack = new AssertionStack(this.settings, this.options);
    this.stack.close();
    [this.stack, this.logic, this.last, this.written] = [stack, undefined, undefined, [[]]];
  }

  private async check(texts: readonly string[], operation: Operation): Promise<string> {
    const assumptions = this.stack.terms(texts) as Bool[];
    const { solver } = this.stack;
    if (!assumptions.every((term) => solver.ctx.isBool(term)))
      throw new Z3Error('invalid check-sat command, argument must be a Boolean literal');
    this.passOnPriority();
    const own = Number(this.options.get('timeout')) || this.checkTimeout;
    this.last = undefined;
    operation.onStop(() => solver.interrupt());
    const answer = await solver.check(assumptions, {
      timeout: Math.min(own, operation.remaining()),
      onProgress: this.onProgress,
    });
    if (operation.remaining() === 0) operation.stopped ??= 'timeout';
    this.last = { answer, assumptions };
    return answer;
  }

  private passOnPriority(): void {
    const [{ optimizer }, priority] = [this.stack, this.options.get('opt.priority')];
    if (!optimizer || !priority || (this.priority?.[0] === optimizer && this.priority[1] === priority)) return;
    optimizer.set('priority', priority);
    this.priority = [optimizer, priority];
  }

  private model(): Model {
    if (!this.last || this.last.answer === 'unsat') throw new Z3Error('model is not available');
    return this.stack.solver.model();
  }

  private definitions(): string {
    const model = this.model();
    this.stack.complete(model);
    return `(\n${`${model}`.replace(/^(?=.)/gm, '  ').trimEnd()}\n)`.replace('\n\n', '\n');
  }

  private values(texts: readonly string[]): string {
    if (texts.length === 0) throw new Z3Error('invalid get-value command, empty list of terms');
    const [terms, model] = [this.stack.terms(texts), this.model()];
    return `(${terms.map((term, i) => `(${texts[i]} ${model.eval(term, true)})`).join('\n ')})`;
  }

  private assignment(): string {
    const model = this.model();
    const rows = this.stack.namedFormulas().flatMap(([name, formula]) => {
      const value = model.eval(formula, true);
      return model.ctx.isTrue(value) || model.ctx.isFalse(value) ? `(${quoteName(name)} ${value})` : [];
    });
    return `(${rows.join(' ')})`;
  }

  private core(assumptionsOnly: boolean): string {
    if (this.last?.answer !== 'unsat')
      throw new Z3Error(`unsat ${assumptionsOnly ? 'assumptions' : 'core'} is not available`);
    const assumed = new Set(this.last.assumptions.map(({ ptr }) => ptr));
    const members = [...this.stack.solver.unsatCore()].filter(({ ptr }) => !assumptionsOnly || assumed.has(ptr));
    return `(${members.join(' ')})`;
  }

  private info(keyword: string): string {
    const { stack } = this;
    if (keyword === ':all-statistics') {
      const counters = stack.solver.statistics().entries();
      return `(${counters.map(({ key, value }) => `:${key.replaceAll(' ', '-')} ${value}`).join('\n ')})`;
    }
    const values: Record<string, () => unknown> = {
      ':assertion-stack-levels': () => stack.depth,
      ':authors': () => '"The z3-native maintainers"',
      ':error-behavior': () => this.options.get('error_behavior'),
      ':name': () => '"z3-native"',
      ':reason-unknown': () => `"${stack.solver.reasonUnknown().replaceAll('"', '""')}"`,
      ':status': () => this.status,
      ':version': () => `"${JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8')).version}"`,
    };
    return Object.hasOwn(values, keyword) ? `(${keyword} ${values[keyword]?.()})` : 'unsupported';
  }
}
