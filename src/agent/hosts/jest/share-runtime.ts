import { entryPath } from '../../own-package';
import * as lexing from '../modules/export-names';
import { type Runtime, SHARED_RUNTIME, type SharedRuntime } from './runtime';

const patched = new WeakSet<Runtime>();
let projectRoot: string;

/**
 * Jest shows its runtime to no test. It makes the transformer before it runs each test file, though, so from here the
 * runtime can be handed over when it loads the agent's set-up file.
 */
export function shareRuntimeWithTests(root: string): void {
  projectRoot = root;
  const setUpFile = entryPath('jest-agent');
  for (const [file, loaded] of Object.entries(require.cache)) {
    const prototype: Runtime | undefined = /[\\/]jest-runtime[\\/]build[\\/]index\.js$/.test(file)
      ? loaded?.exports.default?.prototype
      : undefined;
    if (prototype === undefined || patched.has(prototype)) continue;
    patched.add(prototype);
    // Jest asks this of each set-up file before it loads it.
    const shouldLoadAsEsm = prototype.unstable_shouldLoadAsEsm;
    prototype.unstable_shouldLoadAsEsm = function (this: Runtime, path) {
      if (path === setUpFile) {
        const value: SharedRuntime = { runtime: this, root: projectRoot, lexing };
        Object.defineProperty(this._environment.global, SHARED_RUNTIME, { value, configurable: true });
      }
      return shouldLoadAsEsm.call(this, path);
    };
  }
}
