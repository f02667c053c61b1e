/** Finds the places in a command where the grammar has a sort. */
import type { Span } from './commands';
import { Lexer } from './lexer';

type Role = 'term' | 'sort' | keyof typeof lists;

/** The roles of a list's items. The last one repeats. */
const lists = {
  other: ['other'],
  sorts: ['sort'],
  terms: ['term'],
  variables: ['variable'],
  variable: ['other', 'sort'],
  bindings: ['binding'],
  binding: ['other', 'term'],
  signatures: ['signature'],
  signature: ['other', 'variables', 'sort'],
  reference: ['other', 'sorts', 'sort'],
} as const;

function byHead(table: Record<string, readonly Role[]>): Map<string, readonly Role[]> {
  return new Map(Object.entries(table).flatMap(([heads, roles]) => heads.split(' ').map((head) => [head, roles])));
}

/** The roles of the items after a head. Anything else takes terms. */
const termForms = byHead({
  'forall exists lambda choice': ['variables', 'term'],
  let: ['bindings', 'term'],
  as: ['term', 'sort'],
  _: ['other', 'reference'],
});

const commandForms = byHead({
  'declare-const declare-var define-const': ['other', 'sort', 'term'],
  'declare-fun': ['other', 'sorts', 'sort'],
  'declare-rel': ['other', 'sorts', 'other'],
  'declare-map': ['other', 'sort', 'reference'],
  'define-fun define-fun-rec model-add': ['other', 'variables', 'sort', 'term'],
  'define-funs-rec': ['signatures', 'terms'],
  'set-info set-option': ['other'],
});

const mayHaveSorts = /^\W*(?:declare|define|model)|forall|exists|lambda|choice|\bas\b|_[\s|][^)]*\(/;

/** Calls `read` at the first token of each sort. It must leave the lexer at the last. */
export function visitSorts(text: string, command: Span, read: (lexer: Lexer) => void): void {
  const body = text.slice(command.start, command.end);
  if (!body.includes(';') && !body.includes('#|') && !mayHaveSorts.test(body)) return;
  const lexer = new Lexer(text, command.start + 1);
  // A term's list has no roles until its head is known.
  const open: { roles: readonly Role[] | undefined; next: number }[] = [{ roles: undefined, next: 0 }];
  for (let list = open[0]; list; list = open.at(-1)) {
    const kind = lexer.next();
    if (kind === 'end') return;
    if (kind === 'close') {
      open.pop();
      continue;
    }
    if (!list.roles) {
      list.roles = (open.length === 1 ? commandForms : termForms).get(lexer.name()) ?? lists.terms;
      if (kind !== 'open') continue;
    }
    const role = list.roles[Math.min(list.next++, list.roles.length - 1)] as Role;
    if (role === 'sort') read(lexer);
    else if (kind === 'open') open.push({ roles: role === 'term' ? undefined : lists[role], next: 0 });
  }
}
