// Preloaded into a server. Answers each message with the event loop's p99 delay since the last, in milliseconds.
const delays = require('node:perf_hooks').monitorEventLoopDelay({ resolution: 1 });
delays.enable();
process.on('message', () => {
  process.send(delays.percentile(99) / 1e6);
  delays.reset();
});
