// Reads and solves one file in a new context: PACKAGE FILE [TIMEOUT [BACKEND]]
import { readFileSync } from 'node:fs';
import type { Backend, init } from 'z3-native';

async function main(name: string, file: string, timeout?: string, backend?: Backend): Promise<void> {
  const { Context }: Awaited<ReturnType<typeof init>> = await require(name).init();
  const start = performance.now();
  const solver = new (Context('main').Solver)(backend && { backend });
  solver.fromString(readFileSync(file, 'utf8'));
  const answer = await (timeout ? solver.check({ timeout: Number(timeout) }) : solver.check());
  console.log(JSON.stringify({ answer, micros: (performance.now() - start) * 1000 }));
  process.exit();
}

main(...(process.argv.slice(2) as [string, string]));
