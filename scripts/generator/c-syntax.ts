/** The little of C that library headers need: comments, enums and parameter lists. */

export interface CParameter {
  name: string;
  /** The type without `const`, stars or brackets. */
  base: string;
  pointer: boolean;
}

/** Removes comments and `#if 0` blocks. */
export function activeCode(source: string): string {
  return source.replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, ' ').replace(/#if 0[\s\S]*?#endif/g, ' ');
}

export function readEnums(code: string): Record<string, Record<string, number>> {
  const enums: Record<string, Record<string, number>> = {};
  for (const [, body = '', name = ''] of code.matchAll(/typedef\s+enum\s*\w*\s*\{([^}]*)\}\s*(\w+)\s*;/g)) {
    const members: Record<string, number> = {};
    let next = 0;
    for (const entry of body.split(',').filter((text) => text.trim())) {
      const [member = '', value] = entry.split('=').map((text) => text.trim());
      if (value !== undefined) next = members[value] ?? Number(value);
      if (!Number.isInteger(next)) throw new Error(`Cannot read the value of ${member}: ${value}`);
      members[member] = next++;
    }
    enums[name] = members;
  }
  return enums;
}

export function readParameters(list: string): CParameter[] {
  if (/^\s*(void)?\s*$/.test(list)) return [];
  return list.split(',').map((text, position) => {
    const words = text.match(/\w+/g)?.filter((word) => word !== 'const') ?? [];
    const name = words.length > 1 ? words.pop() : undefined;
    return { name: name ?? `arg${position}`, base: words.join(' '), pointer: /[*[]/.test(text) };
  });
}
