// Milliseconds from require to a first answer. Plain JavaScript, so that no loader is measured too.
const start = performance.now();
require(process.argv[2])
  .init()
  .then(async ({ Context }) => {
    const { Int, solve } = Context('main');
    if (typeof (await solve(Int.const('x').gt(2))) === 'string') throw new Error('expected a model');
    console.log(JSON.stringify({ load: (performance.now() - start) * 1000 }));
    process.exit();
  });
