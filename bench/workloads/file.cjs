// Reads and solves one file in a new context: PACKAGE FILE [TIMEOUT [BACKEND [WARM_UP_FILE...]]]
// Plain JavaScript, so that no loader is measured too.
const { readFileSync } = require('node:fs');

async function main(name, file, timeout, backend, ...warmUps) {
  const { Context } = await require(name).init();
  const solve = (context, path) => {
    const solver = new context.Solver(backend && { backend });
    solver.fromString(readFileSync(path, 'utf8'));
    return timeout ? solver.check({ timeout: Number(timeout) }) : solver.check();
  };
  for (const path of warmUps) {
    const context = Context('main');
    await solve(context, path);
    context.release();
  }
  const start = performance.now();
  const answer = await solve(Context('main'), file);
  console.log(JSON.stringify({ answer, micros: (performance.now() - start) * 1000 }));
  process.exit();
}

main(...process.argv.slice(2));
