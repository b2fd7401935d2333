// Tells the work of the runner and the compiler from that of the test. What it does not know counts as the test's.
import { type Frame, isProject } from './frames';

const RUNNER =
  /^(mocha|workerpool|jasmine(-core)?|jest-(circus|runner|worker)|@jest\/(core|reporters)|vitest|@vitest\/(runner|coverage-\w+)|tinypool)$/;
const SNAPSHOT_LIBRARY = /^(@jest\/|@vitest\/|jest-|chai-|mocha-).*snapshot|^snap-shot/;
/** The functions with which Mocha, Jest, Vitest, node:test and fake timers call what the test gave them. */
const CALLS_TEST = /\b(callFn(Async)?|callAsyncCircusFn|runWithTimeout|Test(Hook)?\.runInAsyncScope|callTimer)\b/;
/** The same for a module's top level, under Vitest. */
const RUNS_INLINED_MODULE = /runInlinedModule/;

function isRunner({ packageName, file }: Frame): boolean {
  return RUNNER.test(packageName) || /^node:internal\/test_runner\/(?!mock)/.test(file);
}

function keepsSnapshots({ packageName, functionName, file }: Frame): boolean {
  if (SNAPSHOT_LIBRARY.test(packageName) || file.startsWith('node:internal/test_runner/snapshot')) return true;
  // Vitest 5 bundles its library.
  return packageName === 'vitest' && functionName.includes('Snapshot');
}

/** Mocha's reporters run inside the `done` that a test calls. */
function reportsTest({ packageName, functionName }: Frame): boolean {
  return packageName === 'mocha' && functionName === 'done';
}

function isLoader({ file, isAwaiting }: Frame): boolean {
  return file.startsWith('node:internal/modules/') && !isAwaiting;
}

/** What it calls is the top level of a module, such as a driver that connects at load, and not a compiler. */
function runsModule({ file, functionName, packageName }: Frame): boolean {
  // The engine cannot name Module._compile once a hook has replaced it.
  if (file.startsWith('node:internal/modules/cjs/')) return /^$|_compile|<anonymous>/.test(functionName);
  if (file.startsWith('node:internal/modules/esm/module_job')) return true;
  return packageName === 'jest-runtime' || RUNS_INLINED_MODULE.test(functionName);
}

/** Whose work one stack is. It is `undefined` where only Node and packages show: what started them must tell. */
export function authorOf(frames: readonly Frame[]): 'test' | 'tooling' | undefined {
  // It runs no test code, but may run a transformer that lies in the project.
  if (frames.some(({ packageName }) => packageName === '@jest/transform')) return 'tooling';
  for (const frame of frames) {
    if (isProject(frame) || runsModule(frame) || CALLS_TEST.test(frame.functionName)) return 'test';
    if (isLoader(frame) || keepsSnapshots(frame) || reportsTest(frame)) return 'tooling';
  }
  // Only the outermost counts: a package may reach Node through the runner's spy.
  const starter = frames.findLast((frame) => !frame.isAwaiting && (frame.owner === 'package' || isRunner(frame)));
  return starter && isRunner(starter) ? 'tooling' : undefined;
}

/** Its frames stand between the project and an effect, but the project did not ask it for the effect. */
export function isTestLibrary(frame: Frame): boolean {
  return (
    isRunner(frame) ||
    /^(@?jest\b|@vitest\/|vite$|tinyspy$|sinon$|@sinonjs\/|ts-node$|tsx$|pirates$)/.test(frame.packageName)
  );
}
