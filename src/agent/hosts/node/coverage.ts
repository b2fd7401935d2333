import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import type { Profiler } from 'node:inspector';
import { join } from 'node:path';
import { threadId } from 'node:worker_threads';
import { internally } from '../../../base/activity';
import { COPY_MARK } from '../modules/copy-mark';
import { type Insertions, insertionsOf, plainOffset } from './insertions';

interface Report {
  result: Profiler.ScriptCoverage[];
  'source-map-cache'?: Record<string, { lineLengths?: number[] }>;
}

type Counted = Profiler.FunctionCoverage;

/** What V8 would have counted in the plain text. Functions come outermost first, each with its own range first. */
function plainFunctions(functions: Counted[], insertions: Insertions): Counted[] {
  const kept: Counted[] = [];
  for (const counted of functions) {
    const ranges = counted.ranges.map(({ startOffset, endOffset, count }) => ({
      startOffset: plainOffset(insertions, startOffset),
      endOffset: plainOffset(insertions, endOffset),
      count,
    }));
    const [whole, ...rest] = ranges;
    const blocks = rest.filter((range) => range.startOffset < range.endOffset);
    // A function of the user's can start with an insertion, as the script itself does, but never inside one.
    const start = counted.ranges[0].startOffset;
    const isInserted = start > 0 && plainOffset(insertions, start - 1) === plainOffset(insertions, start + 1);
    if (!isInserted) {
      kept.push({ ...counted, ranges: [whole, ...blocks] });
      continue;
    }
    // The agent's closure round a static initializer: what it holds belongs to the function around it.
    const outer = kept.findLast(
      ({ ranges: [range] }) => range.startOffset <= whole.startOffset && whole.endOffset <= range.endOffset,
    );
    const wasHeldBack = whole.count === 0 && whole.startOffset < whole.endOffset;
    outer?.ranges.push(...(wasHeldBack ? [whole] : blocks));
    outer?.ranges.sort((a, b) => a.startOffset - b.startOffset || b.endOffset - a.endOffset);
  }
  return kept;
}

function plainLineLengths(lengths: number[], insertions: Insertions): number[] {
  let start = 0;
  return lengths.map((length) => {
    const plain = plainOffset(insertions, start + length) - plainOffset(insertions, start);
    start += length + 1;
    return plain;
  });
}

function correct(report: Report): Report {
  for (const script of report.result) {
    const insertions = insertionsOf(script.url);
    if (insertions) script.functions = plainFunctions(script.functions, insertions);
    // All copies of a module count as the one file.
    script.url = script.url.replace(COPY_MARK, '');
  }
  const maps = report['source-map-cache'] ?? {};
  for (const [url, entry] of Object.entries(maps)) {
    const insertions = insertionsOf(url);
    if (insertions && entry.lineLengths) entry.lineLengths = plainLineLengths(entry.lineLengths, insertions);
    delete maps[url];
    maps[url.replace(COPY_MARK, '')] = entry;
  }
  return report;
}

function takeAndCorrect(directory: string): void {
  (require('node:v8') as typeof import('node:v8')).takeCoverage();
  for (const name of readdirSync(directory)) {
    const time = new RegExp(`^coverage-${process.pid}-(\\d+)-${threadId}\\.json$`).exec(name)?.[1];
    // An earlier process may have had the same id.
    if (time === undefined || time[0] === '9' || Number(time) < Math.floor(performance.timeOrigin)) continue;
    const report = correct(JSON.parse(readFileSync(join(directory, name), 'utf8')));
    rmSync(join(directory, name));
    // Node writes one more, nearly empty, as it ends. c8 takes line lengths from the last file by name.
    writeFileSync(join(directory, name.replace(time, `9${time.slice(1)}`)), JSON.stringify(report));
  }
}

/** Writes the counts so far, and starts them again from 0. */
export function writeCorrectedCoverage(directory = process.env.NODE_V8_COVERAGE): void {
  try {
    if (directory) internally(() => takeAndCorrect(directory));
  } catch {
    // Node reports by itself that it cannot write there.
  }
}

/**
 * c8 and node:test read the offsets that Node writes to NODE_V8_COVERAGE. This moves them back to the plain text,
 * which is exact where a source map would blur the ends of ranges.
 */
export function correctCoverage(): void {
  const directory = process.env.NODE_V8_COVERAGE;
  if (!directory) return;
  // A listener could not be sure to come last, and the others may still run instrumented code.
  const emit = process.emit as (...args: unknown[]) => boolean;
  let done = false;
  process.emit = function doublecastEmit(this: unknown, ...args: unknown[]): boolean {
    try {
      return emit.apply(this, args);
    } finally {
      if (args[0] === 'exit' && !done) {
        done = true;
        writeCorrectedCoverage(directory);
      }
    }
  } as typeof process.emit;
}
