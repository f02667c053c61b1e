/** Fits nested text into a width. It uses no recursion, since terms can be nested to any depth. */

/** Where a line may end. If it does not, `flat` stands there. */
interface Gap {
  readonly flat: string;
  /** How much deeper than its group the next line starts. */
  readonly indent: number;
}

/**
 * When a group is too long for its line, `all` ends a line at each of its gaps, and `fill` only where the next
 * part does not fit. `outer` leaves that to the group around it.
 */
type Breaking = 'all' | 'fill' | 'outer';

interface Group {
  readonly parts: readonly Doc[];
  readonly breaking: Breaking;
  /** On one line. */
  readonly width: number;
}

/** @internal */
export type Doc = string | Gap | Group;

/** @internal */
export const gap = (flat: string, indent: number): Gap => ({ flat, indent });

const isGap = (doc: Doc): doc is Gap => typeof doc === 'object' && 'flat' in doc;

/** @internal */
export const widthOf = (doc: Doc): number =>
  typeof doc === 'string' ? doc.length : isGap(doc) ? doc.flat.length : doc.width;

/** @internal */
export function group(parts: readonly Doc[], breaking: Breaking = 'all'): Group {
  return { parts, breaking, width: parts.reduce((sum: number, part) => sum + widthOf(part), 0) };
}

interface Frame {
  readonly parts: readonly Doc[];
  readonly breaking: 'all' | 'fill' | 'none';
  readonly indent: number;
  /** The width of what must follow it on its last line. */
  readonly tail: number;
  next: number;
}

/** The width of what is left of a frame, up to the next place where a line may end. */
function untilGap({ parts, next, tail }: Frame, textOnly: boolean): number {
  let width = 0;
  for (let i = next; i < parts.length; i++) {
    const part = parts[i] as Doc;
    if (isGap(part) || (textOnly && typeof part !== 'string')) return width;
    width += widthOf(part);
  }
  return width + tail;
}

/** @internal */
export function layOut(doc: Doc, width: number): string {
  const lines: string[] = [];
  let [line, lineIndent] = ['', 0];
  const endLine = (indent: number): void => {
    if (line.length > lineIndent) lines.push(line.trimEnd());
    // Beyond half the width, depth is no longer shown: it would leave no room, and take quadratic space.
    lineIndent = Math.min(indent, Math.floor(width / 2), 60);
    line = ' '.repeat(lineIndent);
  };
  const frames: Frame[] = [{ parts: [doc], breaking: 'all', indent: 0, tail: 0, next: 0 }];
  for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
    const part = frame.parts[frame.next++];
    if (part === undefined) {
      frames.pop();
    } else if (typeof part === 'string') {
      const needed = part.trimEnd().length;
      if (line.length + needed > width) endLine(Math.max(0, Math.min(lineIndent, width - needed)));
      line += line.length > lineIndent ? part : part.trimStart();
    } else if (isGap(part)) {
      const ends = frame.breaking === 'fill' ? line.length + part.flat.length + untilGap(frame, false) > width : true;
      if (ends && frame.breaking !== 'none') endLine(frame.indent + part.indent);
      else line += part.flat;
    } else if (part.breaking === 'outer') {
      frames.push({ ...frame, parts: part.parts, tail: untilGap(frame, true), next: 0 });
    } else {
      const tail = untilGap(frame, true);
      const fits = frame.breaking === 'none' || line.length + part.width + tail <= width;
      const breaking = fits && part.width !== Infinity ? 'none' : part.breaking;
      frames.push({ parts: part.parts, breaking, indent: lineIndent, tail, next: 0 });
    }
  }
  endLine(0);
  return lines.join('\n');
}

/**
 * Statements, one on each line, whatever the width.
 * @internal
 */
export function block(parts: readonly Doc[]): Group {
  return { parts, breaking: 'all', width: Infinity };
}
