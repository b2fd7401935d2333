// Measures one workload for one contender, and prints the figures as JSON.
import assert from 'node:assert/strict';
import { load } from '../support/libraries.mjs';
import { liveBytes, milliseconds } from '../support/meters.mjs';
import { serviceClass } from '../support/service.mjs';
import { CONTENDERS, libraryOf } from './contenders.mjs';

const CALLS = 2000;
// Long enough that a batch pays for its share of garbage collection.
const BATCH_MS = 50;
const BATCHES = 10;

const [name, workload] = process.argv.slice(2);
const Service = serviceClass(20);
let library;
const loadMs = milliseconds(() => {
  library = load(libraryOf(name));
});
const { stubbed, verify, test } = CONTENDERS[name](library);

function call(subject, id, answer, count) {
  for (let done = 0; done < count; done++) {
    if (subject.find(id) !== answer) throw new Error(`${name} gave a wrong answer.`);
  }
}

function testBody() {
  const doubles = [stubbed(Service, 0, 100), stubbed(Service, 1, 101), stubbed(Service, 2, 102)];
  for (let id = 0; id < 3; id++) call(doubles[id].subject, id, 100 + id, 3);
  for (let id = 0; id < 3; id++) verify(doubles[id], id, 3);
}

/** A contender that answered every call alike, or let every verification pass, would have less to do. */
function checkThatItTellsCallsApart() {
  test(() => {
    const made = stubbed(Service, 1, 101);
    call(made.subject, 1, 101, 2);
    assert.ok(made.subject.find(2) !== 101, `${name} ignores a stub's arguments.`);
    verify(made, 1, 2);
  });
  for (const [id, count] of [
    [1, 1],
    [1, 3],
    [2, 2],
  ]) {
    test(() => {
      const made = stubbed(Service, 1, 101);
      call(made.subject, 1, 101, 2);
      assert.throws(() => verify(made, id, count), `${name} passes a wrong verification.`);
    });
  }
}

/** `batch(size)` gives the time for `size` repeats. Finding a size that fills a batch is the warm-up. */
function bestMs(batch) {
  let size = 1;
  let best = Infinity;
  for (let counted = 0; counted < BATCHES; ) {
    const time = batch(size);
    if (time < BATCH_MS) size = Math.ceil(size * 1.5);
    else {
      best = Math.min(best, time / size);
      counted++;
    }
  }
  return best;
}

function testBatch(size) {
  return milliseconds(() => {
    for (let done = 0; done < size; done++) test(testBody);
  });
}

let fastestCallsMs = Infinity;

function callBatch(size) {
  let time = 0;
  for (let done = 0; done < size; done++) {
    test(() => {
      const made = stubbed(Service, 1, 101);
      const callsMs = milliseconds(() => call(made.subject, 1, 101, CALLS));
      time += callsMs;
      fastestCallsMs = Math.min(fastestCallsMs, callsMs);
      // Only once: it shows that all were recorded, and its garbage would be charged to later calls.
      if (size === 1) verify(made, 1, CALLS);
    });
  }
  return time;
}

function bytesPerCall() {
  let bytes;
  test(() => {
    const doubles = Array.from({ length: 10 }, () => stubbed(Service, 1, 101));
    const before = liveBytes();
    for (const { subject } of doubles) call(subject, 1, 101, CALLS);
    bytes = (liveBytes() - before) / (doubles.length * CALLS);
    for (const made of doubles) verify(made, 1, CALLS);
  });
  return bytes;
}

const WORKLOADS = {
  load: () => ({ load: loadMs, first: loadMs + testBatch(1) }),
  test: () => ({ test: bestMs(testBatch) * 1e3 }),
  call: () => ({ call: (bestMs(callBatch) * 1e6) / CALLS, fastest: (fastestCallsMs * 1e6) / CALLS }),
  bytes() {
    // The first pass also keeps compiled code.
    bytesPerCall();
    return { bytes: bytesPerCall() };
  },
};

const figures = WORKLOADS[workload]();
checkThatItTellsCallsApart();
console.log(JSON.stringify(figures));
