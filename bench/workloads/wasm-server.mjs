// examples/server.mjs as it can be written on z3-solver.
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { init } from 'z3-solver';

const { Solver } = (await init()).Context('main');

async function solve(script) {
  const solver = new Solver();
  solver.fromString(script);
  const answer = await solver.check();
  const model = solver.model();
  const values = model.decls().map((decl) => [decl.name(), Number(model.get(decl).value())]);
  solver.release();
  return { answer, model: Object.fromEntries(values) };
}

// One request at a time: its context must not be touched during a check.
let previous = Promise.resolve();

const server = createServer(async (request, response) => {
  const script = await text(request);
  previous = previous.then(() => solve(script));
  const body = JSON.stringify(await previous);
  response.writeHead(200, { 'content-type': 'application/json' }).end(body);
});

server.listen(0, '127.0.0.1', () => console.log(`port ${server.address().port}`));
