import { requireOptions } from '../lanes/operation';
import { smtlib } from '../smtlib';
import type { Input, Reader } from '../smtlib/reading/reader';
import type { Ast, Bool, Core } from '../terms';
import { Api, constructorFor } from '../terms/core/api';
import { AstVector } from '../terms/core/collections';
import { type Expr, requireTerm } from '../terms/core/expr';
import { requireSort, type Sort } from '../terms/core/sort';
import { setTextualCopy } from '../terms/core/translate';
import { type FuncDecl, requireFunction } from '../terms/functions/func-decl';
import { requireString } from '../terms/guards/checks';
import type { ReadOptions } from './common/solver-base';

setTextualCopy((source, handles, target) => smtlib().copyByText(source, handles, target));

/** How to parse, and what the text may use without declaring it. */
export interface ParseOptions<in out Name extends string = 'main'> extends ReadOptions {
  /** Sorts, under their own names. */
  sorts?: readonly Sort<Name>[];
  /** Constants and functions, under their own names. */
  decls?: readonly (FuncDecl<Name> | Expr<Name>)[];
}

/** Parses several texts that share their declarations. */
export class ParserContext<in out Name extends string = 'main'> {
  /** @internal */
  readonly core: Core<Name>;
  /** @internal */
  readonly reader: Reader<Name>;

  /** @internal */
  constructor(core: Core<Name>) {
    this.core = core;
    this.reader = new (smtlib().Reader)(core);
  }

  /** Lets later texts use a sort. */
  addSort(sort: Sort<Name>): void {
    this.reader.declare(requireSort(this.core, sort));
  }

  /** Lets later texts use a constant or function. */
  addDecl(decl: FuncDecl<Name> | Expr<Name>): void {
    this.reader.declare(this.core.ctx.isExpr(decl) ? decl.decl() : requireFunction(this.core, decl));
  }

  /** The assertions of a text. */
  fromString(text: string, options: ReadOptions = {}): AstVector<Name, Bool<Name>> {
    return this.read({ text: requireString(text, 'the SMT-LIB text') }, requireOptions(options, ['trusted']));
  }

  /** @internal */
  read(input: Input, { trusted = false }: ReadOptions): AstVector<Name, Bool<Name>> {
    const { statements } = this.reader.read(input, this.dialect(), trusted);
    return AstVector.of(
      this.core,
      statements.flatMap((each) => (each.kind === 'assert' || each.kind === 'track' ? [each.term] : [])),
    );
  }

  /**
   * Which statements a text may have.
   * @internal
   */
  dialect(): 'solver' | 'optimize' {
    return 'solver';
  }
}

function parse<Name extends string>(
  core: Core<Name>,
  input: Input,
  options: ParseOptions<Name>,
): AstVector<Name, Bool<Name>> {
  const { sorts = [], decls = [] } = requireOptions(options, ['sorts', 'decls', 'trusted']);
  const parser = new ParserContext(core);
  for (const sort of sorts) parser.addSort(sort);
  for (const decl of decls) parser.addDecl(decl);
  return parser.read(input, options);
}

/** Terms from and to SMT-LIB text. */
export class ParsingApi<in out Name extends string> extends Api<Name> {
  /** Makes a parser that remembers declarations. */
  readonly ParserContext: new () => ParserContext<Name> = constructorFor(
    ParserContext,
    () => new ParserContext(this.core),
  );

  /** The assertions of a script. */
  parseSmtlib2String(text: string, options: ParseOptions<Name> = {}): AstVector<Name, Bool<Name>> {
    return parse(this.core, { text: requireString(text, 'the SMT-LIB text') }, options);
  }

  /** The assertions of a script in a file. */
  parseSmtlib2File(path: string | URL, options: ParseOptions<Name> = {}): AstVector<Name, Bool<Name>> {
    return parse(this.core, { file: path instanceof URL ? path : requireString(path, 'the path') }, options);
  }

  /** The assertion of a script that has exactly one. */
  ast_from_string(text: string): Ast<Name> {
    const assertions = this.parseSmtlib2String(text);
    if (assertions.length() !== 1)
      throw new RangeError(`Expected a script with exactly one assertion, got ${assertions.length()}`);
    return assertions.get(0);
  }

  /** A standalone text of a term, which `deserialize` reads in any context. */
  serialize(term: Expr<Name>): string {
    return smtlib().scriptOfTerms(this.core, [requireTerm(this.core, term)]);
  }

  /** The term that `serialize` wrote. */
  deserialize(text: string): Expr<Name> {
    const equation = this.ast_from_string(text) as Expr<Name>;
    if (!this.core.ctx.isEq(equation) || equation.arg(0).ptr !== equation.arg(1).ptr)
      throw new RangeError('Expected a text from serialize()');
    return equation.arg(0);
  }
}
