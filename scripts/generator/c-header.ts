/** Describes a header that has no annotations, by the conventions that C libraries share. */
import { execFileSync } from 'node:child_process';
import { readEnums } from './c-syntax';
import type { ApiDescription, Parameter, Primitive, Signature } from './description';

/** Where a library's API is, and how it spells its handles. */
export interface HeaderLayout {
  symbolPrefix: string;
  /** Relative to the include folder. */
  files: string[];
  /** Options for the preprocessor. */
  defines?: string[];
  /** Handles that C passes by value. */
  values: RegExp;
  /** Handles that C passes by pointer. */
  pointers?: RegExp;
  /** Enum members that only mark the end. */
  sentinels?: RegExp;
}

const primitiveNames: Record<string, Primitive> = {
  _Bool: 'bool',
  int: 'int32',
  int32_t: 'int32',
  uint8_t: 'uint8',
  uint32_t: 'uint32',
  int64_t: 'int64',
  uint64_t: 'uint64',
  size_t: 'size',
};

const countName =
  /^(out_)?(n|m|nt|ntau|nelims|nfuns|nsorts|nconsts|nbound_vars|nsymbols|argc|idxc|arity|r?size|num_\w+|\w+_size)$/;

/** The headers' own code: macros expanded, and system headers left out. */
function preprocess(folder: string, { files, defines = [] }: HeaderLayout): string {
  const input = files.map((file) => `#include "${file}"\n`).join('');
  const output = execFileSync('cc', ['-E', '-I', folder, ...defines, '-'], { input, encoding: 'utf8', maxBuffer: 1e8 });
  const sections = output.split(/^# \d+ "(.*)".*$/m);
  const code = sections.filter((_, i) => i % 2 === 0 && sections[i - 1]?.startsWith(folder)).join('');
  return code.replace(/__attribute__\s*\(\((?:[^()]|\([^()]*\))*\)\)|\bextern\b/g, ' ').replace(/\s+/g, ' ');
}

interface Declarator {
  name: string;
  type: string;
  /** Pointers beyond those that the type itself is. */
  depth: number;
  isConst: boolean;
  hasBrackets: boolean;
}

class Reader {
  readonly handles = new Set<string>();
  readonly callbacks: Record<string, Signature> = {};

  constructor(private readonly layout: HeaderLayout) {}

  signature(name: string, result: string, list: string): Signature {
    const flattened = list.replace(/([\w ]+?) ?\(\* ?(\w+)\) ?\(([^()]*)\)/g, (_, returns, param, inner) => {
      this.callbacks[`${name}_${param}`] = this.signature(param, returns, inner);
      return `${name}_${param} ${param}`;
    });
    const texts = /^\s*(void)?\s*$/.test(flattened) ? [] : flattened.split(',');
    const declared = texts.map((text, i) => this.declarator(text, `arg${i}`));
    const returned = this.declarator(result, 'rv');
    const counts = declared.filter(({ name, type }) => countName.test(name) && /size|int32|uint64/.test(type));
    const params = declared.map((param) => parameter(param, declared, counts));
    const count = counts.findLast(({ depth }) => depth > 0) ?? counts.at(-1);
    const isBuffer = returned.depth > 0 || returned.type === 'string';
    return {
      result: returned.type,
      resultLength: returned.depth > 0 ? count?.name : undefined,
      freed: (isBuffer && !returned.isConst) || undefined,
      params,
    };
  }

  private declarator(text: string, fallback: string): Declarator {
    const [base = '', name = fallback] = text.match(/\w+/g)?.filter((word) => word !== 'const') ?? [];
    const stars = text.match(/[*[]/g)?.length ?? 0;
    const isOpaque = this.layout.pointers?.test(base) ?? false;
    if (isOpaque || this.layout.values.test(base)) this.handles.add(base);
    const builtIn = stars > 0 ? { char: 'string', void: 'pointer' }[base] : undefined;
    const depth = stars - Number(isOpaque || builtIn !== undefined);
    const type = builtIn ?? primitiveNames[base] ?? base;
    return { name, type, depth, isConst: /\bconst\b/.test(text), hasBrackets: text.includes('[') };
  }
}

/** A pointer is an array if it looks like one or stands by a count, and otherwise an output. */
function parameter(param: Declarator, all: Declarator[], counts: Declarator[]): Parameter {
  const { name, type, depth, isConst, hasBrackets } = param;
  if (depth === 0) return { name, type };
  const outCount = counts.find((count) => count.depth > 0);
  if (depth > 1) return outCount ? { name, type, role: 'outList', length: outCount.name } : { name, type, role: 'out' };
  const position = all.indexOf(param);
  const given = counts.filter((count) => count.depth === 0);
  const next = given.find((count) => count === all[position + 1]);
  const previous = given.findLast((count) => all.indexOf(count) < position);
  // Some libraries put each count after its array.
  const countsFollow =
    given.every((count) => all[all.indexOf(count) - 1]?.depth === 1) && all.indexOf(given[0] ?? param) > 0;
  const length = (countsFollow ? (next ?? previous) : (previous ?? next))?.name;
  const isArray =
    hasBrackets || (length !== undefined && !/^(out_|status$|result$)/.test(name) && !counts.includes(param));
  if (isArray) return { name, type, role: 'inArray', length };
  return isConst && type !== 'string' ? { name, type } : { name, type, role: 'out' };
}

export function readHeaders(library: string, version: string, folder: string, layout: HeaderLayout): ApiDescription {
  const code = preprocess(folder, layout);
  const { symbolPrefix } = layout;
  const reader = new Reader(layout);
  for (const [, result = '', name = '', list = ''] of code.matchAll(/typedef (\w+) ?\(\* ?(\w+)\) ?\(([^()]*)\)/g))
    reader.callbacks[name] = reader.signature(name, result, list);
  const functions: Record<string, Signature> = {};
  const prototype = new RegExp(`(?<=[;}]|^)(?! ?typedef)([\\w *]+?)\\b${symbolPrefix}(\\w+) ?\\(([^;{]*)\\) ?;`, 'g');
  for (const [, result = '', name = '', list = ''] of code.matchAll(prototype))
    functions[name] = reader.signature(name, result, list);
  const enums = readEnums(code.replace(/(?<!typedef )enum (\w+) ?(\{[^}]*\})/g, 'typedef enum $2 $1'));
  for (const members of Object.values(enums))
    for (const member of Object.keys(members)) if (layout.sentinels?.test(member)) delete members[member];
  return {
    library,
    version,
    symbolPrefix,
    handles: [...reader.handles],
    enums,
    callbacks: reader.callbacks,
    functions,
  };
}
