// Solves the SMT-LIB text that is posted to it, and stops a check when its client goes away.
//
//   PORT=8080 node examples/server.mjs
//   curl -d '(declare-const x Int) (assert (> x 2))' localhost:8080
import { createServer } from 'node:http';
import { createContext, Z3Error } from 'z3-native';

// One context serves all requests, in parallel.
const { Solver } = createContext();

// Text is parsed on this thread, so its size bounds how long others wait.
const MAX_BYTES = 1_000_000;

async function solve(request, signal) {
  const chunks = [];
  let size = 0;
  for await (const chunk of request) {
    size += chunk.length;
    if (size <= MAX_BYTES) chunks.push(chunk);
  }
  if (size > MAX_BYTES) return [413, { error: `More than ${MAX_BYTES} bytes` }];
  const solver = new Solver();
  try {
    solver.fromString(Buffer.concat(chunks).toString());
    const answer = await solver.check({ signal, timeout: 60_000 });
    if (answer === 'unknown') return [200, { answer, reason: solver.reasonUnknown() }];
    return [200, answer === 'sat' ? { answer, model: solver.model().toJSON() } : { answer }];
  } finally {
    // Garbage collection would do it too, later and at more cost.
    solver.release();
  }
}

const server = createServer(async (request, response) => {
  const client = new AbortController();
  response.on('close', () => response.writableEnded || client.abort());
  const [status, body] = await solve(request, client.signal).catch((error) => [
    error instanceof Z3Error ? 400 : 500,
    { error: error.message },
  ]);
  if (client.signal.aborted) console.log('stopped: the client has gone');
  else response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
});

server.listen(Number(process.env.PORT ?? 8080), '127.0.0.1', () => console.log(`port ${server.address().port}`));
