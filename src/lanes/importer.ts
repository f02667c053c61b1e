import { type Z3_app, type Z3_ast, Z3_ast_kind, type Z3_func_decl } from '../low-level/generated/z3-types';
import { discard, hold } from '../low-level/lifetime';
import { Z3 } from '../low-level/z3';
import { argumentsOf } from '../terms/walking/transfer';
import type { Lane } from './lane';

/** Every so many imports one is sized up. Copies are remembered once two in a row have had over `LARGE` subterms. */
const SAMPLING = 4;
const LARGE = 300;

const MIN_CAPACITY = 20_000;

/**
 * Copies one solver's terms into its lane, check after check.
 *
 * Z3's translation is fast but forgets what it has copied, so a formula that grows on top of itself
 * would cost quadratic time. When imports stay large, terms are rebuilt one by one and remembered.
 * The two ways steer Z3's search differently, so no clock chooses between them.
 */
export class Importer {
  private imports = 0;
  private largeSamples = 0;
  /** Both sides are held. */
  private copies: Map<Z3_ast, Z3_ast> | undefined;
  private capacity = 0;

  constructor(private readonly lane: Lane) {}

  import(handles: readonly Z3_ast[]): readonly Z3_ast[] {
    if (this.lane.isHome || handles.length === 0) return handles;
    if (this.largeSamples === 2) return this.rebuild(handles);
    if (++this.imports % SAMPLING === 0) this.largeSamples = this.areLarge(handles) ? this.largeSamples + 1 : 0;
    return this.lane.import(handles);
  }

  clear(): void {
    for (const [original, copy] of this.copies ?? []) {
      discard(original);
      discard(copy, true);
    }
    this.copies = undefined;
  }

  private areLarge(roots: readonly Z3_ast[]): boolean {
    const { home } = this.lane;
    const terms = new Set(roots);
    for (const term of terms) {
      if (terms.size > LARGE) return true;
      if (Z3.is_app(home, term)) for (const argument of argumentsOf(home, term)) terms.add(argument);
    }
    return false;
  }

  private rebuild(roots: readonly Z3_ast[]): Z3_ast[] {
    // Starting afresh at twice the size in use sheds popped terms, at a constant cost per term.
    if ((this.copies?.size ?? 0) > this.capacity) this.clear();
    const isFresh = this.copies === undefined;
    this.copies ??= new Map();
    const { copies, lane } = this;
    const copyOf = (handle: Z3_ast): Z3_ast => copies.get(handle) as Z3_ast;
    const remember = (original: Z3_ast, copy: Z3_ast): unknown => copies.set(hold(original), hold(copy));
    const { leaves, applications } = this.uncopied(roots, copies);
    for (const [i, copy] of lane.import(leaves).entries()) remember(leaves[i] as Z3_ast, copy);
    for (const [term, decl, args] of applications)
      remember(term, Z3.mk_app(lane.context, copyOf(decl) as Z3_func_decl, args.map(copyOf)));
    if (isFresh) this.capacity = MIN_CAPACITY + 2 * copies.size;
    return roots.map(copyOf);
  }

  /** What has no copy yet: the applications, arguments first, and all else. */
  private uncopied(
    roots: readonly Z3_ast[],
    copies: ReadonlyMap<Z3_ast, Z3_ast>,
  ): { leaves: Z3_ast[]; applications: Application[] } {
    const { home } = this.lane;
    const [leaves, applications]: [Z3_ast[], Application[]] = [[], []];
    const seen = new Set<Z3_ast>();
    for (const pending: (Z3_ast | Application)[] = [...roots]; pending.length > 0; ) {
      const next = pending.pop() as Z3_ast | Application;
      if (typeof next !== 'number') {
        applications.push(next);
      } else if (!copies.has(next) && seen.size < seen.add(next).size) {
        const args = Z3.get_ast_kind(home, next) === Z3_ast_kind.Z3_APP_AST ? argumentsOf(home, next) : [];
        if (args.length === 0) {
          leaves.push(next);
          continue;
        }
        const decl = Z3.get_app_decl(home, next as unknown as Z3_app);
        pending.push([next, decl, args], decl);
        for (const arg of args) pending.push(arg);
      }
    }
    return { leaves, applications };
  }
}

type Application = [term: Z3_ast, decl: Z3_ast, args: Z3_ast[]];
