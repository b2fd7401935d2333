import { GCProfiler, getHeapStatistics } from 'node:v8';

export function cpuMilliseconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/**
 * The lesser of elapsed and CPU time. Other processes add to the first and the engine's helper threads to the second.
 * A CPU clock that is too coarse to have moved is left out.
 */
export function milliseconds(work) {
  const cpuBefore = cpuMilliseconds();
  const before = performance.now();
  work();
  const elapsed = performance.now() - before;
  return Math.min(elapsed, cpuMilliseconds() - cpuBefore || elapsed);
}

export function liveBytes() {
  // The second collection frees what only weak references held in the first.
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** All that `work` puts on the heap, kept or not. Unlike a peak, it does not depend on when the collector runs. */
export function allocatedBytes(work) {
  const profiler = new GCProfiler();
  profiler.start();
  const before = getHeapStatistics().used_heap_size;
  work();
  let bytes = getHeapStatistics().used_heap_size - before;
  for (const { beforeGC, afterGC } of profiler.stop().statistics) {
    bytes += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
  }
  return bytes;
}
