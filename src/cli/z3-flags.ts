import { existsSync } from 'node:fs';

const switches: Record<string, string[]> = {
  '-in': ['-'],
  '-smt2': [],
  '-dimacs': [],
  '-nw': [],
  '-st': ['--statistics'],
  '-model': ['--model'],
  '-version': ['--z3-version'],
  '-help': ['--help'],
  '-?': ['--help'],
};

const valued: Record<string, (value: string) => string[]> = {
  '-T': (seconds) => ['--time-limit', seconds],
  '-t': (milliseconds) => ['--timeout', milliseconds],
  '-memory': (megabytes) => ['--set', `memory_max_size=${megabytes}`],
  '-file': (path) => [path],
  '-v': () => [],
};

/** Spells the z3 executable's flags as this command's. */
export function translateZ3Flags(args: readonly string[]): string[] {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const translated = args.slice(0, end).flatMap((argument, i) => {
    if (Object.hasOwn(switches, argument)) return switches[argument] as string[];
    const [, flag = '', value = ''] = /^(-\w+):(.*)/s.exec(argument) ?? [];
    if (Object.hasOwn(valued, flag)) return valued[flag]?.(value) ?? [];
    const isParameter = /^\w[\w.-]*=/.test(argument) && args[i - 1] !== '--set' && !existsSync(argument);
    return isParameter ? ['--set', argument] : [argument];
  });
  return [...translated, ...args.slice(end)];
}
