import { type Imported, importedBy } from './import-graph';
import { ModuleChange } from './module-change';
import { changesInPlace, registerChange } from './route';
import { currentTestFile } from './test-file';

/**
 * Until the scope ends, `files` and all that import them are loaded as copies. So under Mocha a module that an earlier
 * test file loaded runs again, and later files do not get this one's. `kept` are the modules that keep their identity:
 * by default, what the test file has imported so far.
 */
export function registerReload(specifier: string, from: string, files: readonly string[], kept?: Imported): void {
  const isKnown = changesInPlace(from).some(
    (change) => change.isOfThisScope && change.standsFor(specifier, from, files[0]),
  );
  if (!isKnown)
    registerChange(new ModuleChange(specifier, from, files), kept ?? importedBy([from, currentTestFile() ?? from]));
}
