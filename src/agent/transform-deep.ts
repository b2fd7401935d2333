// The parser and the rules recurse, so a very deep expression, such as 5,000 concatenated strings, overflows the stack.
// A thread can be given a larger one.
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { entryPath } from './own-package';
import type { Instrumented, InstrumentOptions, NotParsed } from './transform/instrument';

const STACK_MB = 512;
const PATIENCE_MS = 120_000;

const THREAD = `
const { entry, source, options, port, done } = require('node:worker_threads').workerData;
try {
  const { ok, code, reason, ...parts } = require(entry).instrument(source, options);
  port.postMessage(ok ? { ok, code, table: parts.insertions(), full: parts.map(), own: parts.ownMap() } : { ok, reason });
} finally {
  Atomics.store(done, 0, 1);
  Atomics.notify(done, 0);
}`;

/** Like `instrument`, and as synchronous. It gives nothing if the thread fails. */
export function instrumentWithLargeStack(
  source: string,
  options: InstrumentOptions,
): Instrumented | NotParsed | undefined {
  const { port1, port2: port } = new MessageChannel();
  const done = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(THREAD, {
    eval: true,
    // The runner's set-up has no business in that thread.
    execArgv: [],
    workerData: { entry: entryPath('transform'), source, options, port, done },
    transferList: [port],
    resourceLimits: { stackSizeMb: STACK_MB },
  });
  worker.on('error', () => {}).unref();
  Atomics.wait(done, 0, 0, PATIENCE_MS);
  const result = receiveMessageOnPort(port1)?.message;
  port1.close();
  void worker.terminate();
  if (!result?.ok) return result;
  return {
    ok: true,
    code: result.code,
    insertions: () => result.table,
    map: () => result.full,
    ownMap: () => result.own,
  };
}
