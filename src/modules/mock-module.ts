import { asUser, entryPoint } from '../base/activity';
import type { Given } from '../base/types';
import { aBoolean, anObject, expectArgument, expectOptions, type OptionRule } from '../errors/arguments';
import { callerAndTestFile, requireModuleHost } from './caller';
import { GivenExports } from './doubles/given-exports';
import { guardRealModule } from './guard';
import { cannotMockItself, moduleMockedTwice, moduleNotFound, noModuleHost } from './messages';
import type { HoistedMocks } from './registry/hoisted-mocks';
import { hasModuleHost, moduleHost, resolveModule } from './registry/host';
import { type Imported, importedBy } from './registry/import-graph';
import { MockedModule } from './registry/module-change';
import { registerReload } from './registry/reloads';
import { changesInPlace, mockAmong, registerChange } from './registry/route';

// biome-ignore lint/suspicious/noExplicitAny: without a type argument, nothing is known of the module
type UnknownModule = any;

export interface MockModuleOptions<T = UnknownModule> {
  /** Values to export as they are. Every other export is a double. */
  exports?: Partial<T>;
  /** Allows a specifier that resolves to no file. */
  virtual?: boolean;
}

const aSpecifier: OptionRule = {
  wanted: 'the specifier of a module',
  accepts: (value) => typeof value === 'string' && value !== '',
};

/** Hoisted mocks whose own call has not run yet. */
const hoisted = new WeakSet<MockedModule>();

function filesOf(specifier: string, from: string, isVirtual: boolean): string[] {
  const files = resolveModule(specifier, from);
  if (files.length === 0 && !isVirtual) throw moduleNotFound(specifier, from);
  if (files.some((file) => file === from || moduleHost().kindOf(file) === 'doublecast'))
    throw cannotMockItself(specifier);
  return files;
}

function mockInPlace(specifier: string, from: string, files: string[]): MockedModule | undefined {
  return mockAmong(changesInPlace(from), specifier, from, files[0]);
}

function addMock(specifier: string, from: string, files: string[], kept: Imported): MockedModule {
  const hidesAnother = mockInPlace(specifier, from, files) !== undefined;
  const mock = new MockedModule(specifier, from, files, new GivenExports(specifier, files));
  // Under another mock, what has loaded holds that one and not the real module.
  if (!hidesAnother) guardRealModule(mock);
  registerChange(mock, kept);
  return mock;
}

const exportsOf = (mock: MockedModule): GivenExports => mock.exports as GivenExports;

/** Does the work of a file's top-level `mockModule` calls before its imports. */
export function hoistMocks({ file, mocks, reloads }: HoistedMocks): void {
  if (!hasModuleHost()) throw noModuleHost(mocks.length > 0 ? 'mockModule()' : 'stubModuleInitializer()');
  moduleHost().prepare?.();
  for (const specifier of reloads) {
    const files = resolveModule(specifier, file);
    // The call itself reports a specifier that means nothing, or a built-in.
    if (files.length > 0 && !files[0].startsWith('node:')) registerReload(specifier, file, files, new Map());
  }
  for (const { specifier, virtual, exports } of mocks) {
    const files = filesOf(specifier, file, virtual);
    const known = mockInPlace(specifier, file, files);
    const isCovered = known && (known.isOfThisScope || Object.keys(exports).length === 0);
    if (isCovered) continue;
    const mock = addMock(specifier, file, files, new Map());
    hoisted.add(mock);
    for (const [name, text] of Object.entries(exports)) {
      if (text === null) exportsOf(mock).expect(name);
      else exportsOf(mock).give(asUser(() => evaluateProperty(text)));
    }
  }
}

function evaluateProperty(text: string): object {
  // esbuild, and so tsx, wraps named functions in `__name`.
  return new Function('__name', `"use strict"; return { ${text} };`)((fn: unknown) => fn);
}

/**
 * Gives the mock of a module whose code never runs: a file, a package, a subpath or a Node built-in. Every export, and
 * the module itself, is a deep double that can be called, constructed and extended.
 *
 * At the top level of a test file, with a literal specifier, it takes effect before that file's imports. Anywhere else
 * it holds for what is loaded afterwards, until the scope ends.
 *
 * @param specifier As the calling file would import it.
 * @throws MisuseError without the agent, or if the specifier does not resolve and is not `virtual`.
 * @example
 * const { Pool } = mockModule<typeof import('pg')>('pg');
 * const pools = mockConstruction(Pool);
 * const orders = await loadFresh(() => import('./orders'));
 */
export const mockModule = entryPoint(function mockModule(specifier: string, options?: MockModuleOptions): object {
  expectArgument('mockModule()', specifier, aSpecifier, "mockModule('pg')");
  const { exports, virtual = false } = expectOptions('mockModule()', options, { exports: anObject, virtual: aBoolean });
  requireModuleHost(`mockModule('${specifier}')`);
  const callers = callerAndTestFile();
  const files = filesOf(specifier, callers[0], virtual);

  let mock = mockInPlace(specifier, callers[0], files);
  const wasHoisted = mock !== undefined && hoisted.delete(mock);
  if (mock && exports && !wasHoisted && mock.isOfThisScope) throw moduleMockedTwice(specifier);
  if (mock === undefined || (exports && !wasHoisted)) mock = addMock(specifier, callers[0], files, importedBy(callers));
  if (exports) exportsOf(mock).give(exports);
  return mock.exports.value;
}) as <T = UnknownModule>(specifier: string, options?: MockModuleOptions<Given<T>>) => T;
