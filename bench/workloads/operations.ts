// The CPU time of a topic's operations at both of their sizes: PACKAGE TOPIC [NAME...]
import { topics } from '../operations';
import { newContext, type Prepare } from '../operations/operation';

const [topic = '', ...names] = process.argv.slice(3);

async function micros(prepare: Prepare, size: number): Promise<number> {
  const ctx = newContext();
  const work = await prepare(ctx, size);
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  ctx.release();
  return user + system;
}

async function main(): Promise<void> {
  const found: Record<string, number[]> = {};
  for (const [name, [size, prepare]] of Object.entries(topics[topic] ?? {})) {
    if (names.length > 0 && !names.includes(name)) continue;
    // The first run warms the code up.
    const small = Math.min(await micros(prepare, size), await micros(prepare, size));
    found[name] = [small, await micros(prepare, 10 * size)];
  }
  console.log(JSON.stringify(found));
}

main();
