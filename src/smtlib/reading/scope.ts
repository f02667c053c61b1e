import type { Core } from '../../terms/core/core';
import { Replacement } from '../../terms/definitions/replacement';
import { SortScope } from '../syntax/sorts';

/** What is known about the names that one of Z3's parsers has been given. */
export class Scope<in out Name extends string> {
  readonly sorts = new SortScope();
  /** Every name of a sort that the parser has. */
  readonly sortNames = new Set<string>();
  readonly typeVariables = new Set<string>();
  /** The macros with parameters that the parser expands. */
  readonly macros = new Set<string>();
  /** The names that the parser gets for built-in ones which the logic leaves to the script. */
  readonly shadowed = new Map<string, string>();
  /** The names for which the parser has a stand-in. */
  readonly standIns = new Set<string>();
  /** Turns what the parser makes into what the texts mean. */
  readonly replacement: Replacement<Name>;
  logic: string | undefined;
  isBlank = true;
  /** Terms may have sorts that no text spells out. */
  infersSorts = false;
  hasGenericDatatypes = false;
  /** The parser's sorts only stand in for the real ones, as where an export has changed their names. */
  hasStandInSorts = false;

  constructor(core: Core<Name>) {
    this.replacement = new Replacement(core);
  }
}
