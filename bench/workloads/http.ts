// Loads examples/server.mjs, or its like on z3-solver, over loopback: PACKAGE
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { tinyProblem } from '../problems';

const CONNECTIONS = 8;

let answered = 0;

/** On a bare socket, since the client shares the server's cores. */
function keepAsking(port: number): void {
  const socket = connect(port, '127.0.0.1').setEncoding('utf8').setNoDelay();
  let reply = '';
  const ask = (): void => {
    const body = tinyProblem(answered);
    socket.write(`POST / HTTP/1.1\r\nHost: bench\r\nContent-Length: ${body.length}\r\n\r\n${body}`);
  };
  socket.on('connect', ask).on('data', (chunk) => {
    reply += chunk;
    if (!reply.endsWith('\r\n0\r\n\r\n')) return;
    assert.match(reply, /"answer":"sat","model":{"[xy]":/);
    reply = '';
    answered++;
    ask();
  });
}

async function main(name: string): Promise<void> {
  const program = join(__dirname, name === 'z3-solver' ? 'wasm-server.mjs' : '../../examples/server.mjs');
  const execArgv = ['--require', join(__dirname, 'loop-delay.cjs')];
  const server = fork(program, { execArgv, env: { ...process.env, PORT: '0' }, stdio: ['ignore', 'pipe', 2, 'ipc'] });
  process.on('exit', () => server.kill());
  server.on('exit', () => process.exit(1));
  const [line] = await once(server.stdout as Readable, 'data');
  for (let i = 0; i < CONNECTIONS; i++) keepAsking(Number(`${line}`.split(' ')[1]));
  const takeDelay = async (): Promise<number> => {
    server.send('report');
    return (await once(server, 'message'))[0];
  };
  await sleep(3000);
  await takeDelay();
  const [before, start] = [answered, performance.now()];
  await sleep(5000);
  const rate = ((answered - before) * 1000) / (performance.now() - start);
  console.log(JSON.stringify({ rate, delay: await takeDelay() }));
  process.exit();
}

main(process.argv[2] as string);
