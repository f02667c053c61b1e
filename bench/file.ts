// Reads and solves one file in a new context, with the package named by the first argument.
import { readFileSync } from 'node:fs';
import type { init } from 'z3-native';

async function main(name: string, file: string): Promise<void> {
  const { Context }: Awaited<ReturnType<typeof init>> = await require(name).init();
  const start = performance.now();
  const solver = new (Context('main').Solver)();
  solver.fromString(readFileSync(file, 'utf8'));
  const answer = await solver.check();
  console.log(JSON.stringify({ answer, micros: (performance.now() - start) * 1000 }));
  process.exit();
}

main(...(process.argv.slice(2) as [string, string]));
