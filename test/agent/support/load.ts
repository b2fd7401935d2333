import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { compileFunction } from 'node:vm';
import { type InstrumentOptions, instrument } from '../../../src/agent/transform/instrument';
import { createHooks } from '../../../src/replace/runtime/hooks';
import { hideInsertions } from '../../../src/replace/runtime/install';
import { replaceFunction } from '../../../src/replace/runtime/replacements';
import { state } from '../../../src/replace/runtime/state';

export const FILENAME = resolve('/project/src/legacy.js');
/** Instrumented code finds its hooks on whatever `globalThis` names, so nothing need be installed. */
export const ownGlobal = Object.create(globalThis, { __dc: { value: createHooks() } });

export function instrumented(source: string, options: Partial<InstrumentOptions> = {}) {
  const result = instrument(source, { filename: FILENAME, ...options });
  if (!result.ok) throw new Error(`${result.reason} in\n${source}`);
  return result;
}

/** Runs CommonJS code and gives its exports. */
export function run(code: string, modules: Record<string, unknown> = {}, filename = FILENAME): any {
  const module = { exports: {} };
  const load = (id: string) => (id in modules ? modules[id] : createRequire(__filename)(id));
  const body = compileFunction(code, ['exports', 'module', 'require', 'globalThis'], { filename });
  body(module.exports, module, load, ownGlobal);
  return module.exports;
}

export function load(source: string, modules?: Record<string, unknown>, options: Partial<InstrumentOptions> = {}): any {
  return run(instrumented(source, options).code, modules, options.filename);
}

/** Runs `work` while `original` is replaced. */
export function whileReplaced<T>(original: any, substitute: any, work: () => T): T {
  const undo = replaceFunction(original, substitute);
  try {
    return work();
  } finally {
    undo();
  }
}

/** Makes the agent count as running, and `testFile` as instrumented, for each test of the suite. */
export function withAgent(testFile: string): void {
  let before: typeof state;
  let shown: () => string;
  beforeEach(() => {
    shown = Function.prototype.toString;
    hideInsertions();
    before = { ...state };
    Object.assign(state, {
      installed: true,
      files: new Set([testFile]),
      initializerStubs: [],
      initializerSites: new Map(),
    });
  });
  afterEach(() => {
    Function.prototype.toString = shown;
    const { installed, files, initializerStubs, initializerSites } = before;
    Object.assign(state, { installed, files, initializerStubs, initializerSites });
  });
}
