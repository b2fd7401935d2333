// Takes the top-level `mockModule` calls of a file, before its imports.
import { internally } from '../../../base/activity';
import { defineProperty } from '../../../base/builtins';
import { HOIST, type HoistedMocks, readHoistingSpecifier } from '../../../modules/registry/hoisted-mocks';
import { currentTestFile } from '../../../modules/registry/test-file';
import { state } from '../../../replace/runtime/state';
import { onHoistedStub } from '../../../replace/runtime/top-level';
import { hoistedTooLate } from '../../messages';
import { entryPath } from '../../own-package';

/** Making doubles needs the core, which the agent alone does not load. */
function hoist(hoisted: HoistedMocks): void {
  internally(() => require(entryPath('hoist-mocks')).hoistMocks(hoisted));
}

/** For files that run their imports one by one: CommonJS, and all under Vitest. */
export function acceptHoistedMocks(): void {
  defineProperty(globalThis, Symbol.for(HOIST), { value: hoist, configurable: true });
  onHoistedStub((...args) => internally(() => require(entryPath('hoist-mocks')).hoistStub(...args)));
}

/** What a host links in the place of an import that `hoistWhileLinking` has dealt with. */
export const EMPTY_MODULE = 'data:text/javascript,export{}';

/**
 * For ES modules, whose imports are all linked before any runs. Says whether `specifier` carried hoisted mocks.
 * `isTestFileLinked` tells whether the test file's own imports have been routed already.
 */
export function hoistWhileLinking(specifier: string, isTestFileLinked: (testFile: string) => boolean): boolean {
  const hoisted = readHoistingSpecifier(specifier);
  if (hoisted === undefined) return false;
  const testFile = currentTestFile();
  if (testFile !== undefined && testFile !== hoisted.file && !state.files.has(testFile) && isTestFileLinked(testFile)) {
    if (hoisted.mocks.length > 0) throw hoistedTooLate(hoisted.mocks[0].specifier, hoisted.file);
  } else hoist(hoisted);
  return true;
}
