import { getOwnPropertyDescriptor } from '../../base/builtins';
import { captureLocation } from '../../base/location';
import type { Exit } from './effect';
import type { Guards } from './guard';
import { type Internal, realProcess } from './node';

/** Node's `process.exit`, or what Jest and Vitest put in its place. Anything else is a mock, and no effect. */
const UNMOCKED = /process\.reallyExit\(|process\.exit (unexpectedly )?called with/;
/** Enough to get past the guard. */
const FRAMES_TO_CALLER = 10;

let exitCodeBefore: unknown;

function exit(code: unknown): Exit[] {
  return [{ kind: 'exit', description: `process.exit(${code ?? ''})` }];
}

/** Call it for each new watcher: Vitest assigns `process.exit` for each file, and a mock may have stood there before. */
export function guardExitFunction(guards: Guards): void {
  exitCodeBefore = realProcess().exitCode;
  // Not `process.exit` itself: behind a getter, a concurrent test may have a mock that this one does not see.
  const current = getOwnPropertyDescriptor(process, 'exit')?.value;
  if (UNMOCKED.test(String(current))) guards.onCall(process, 'exit', { effects: ([code]) => exit(code) });
}

function exitUnderWay(process: Internal): Exit[] {
  // An uncaught error sets the same flag, and must go on to end the process.
  if (!captureLocation(exitUnderWay, FRAMES_TO_CALLER).stack?.includes('process/per_thread')) return [];
  const { exitCode } = process;
  process.exitCode = exitCodeBefore;
  return exit(exitCode);
}

/** For `import { exit } from 'node:process'` and other references from before. Node sets this flag before it acts. */
export function guardExit(guards: Guards): void {
  guards.onAssignment(realProcess(), '_exiting', exitUnderWay);
}
