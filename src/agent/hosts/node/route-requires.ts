// Routes Node's `require`.
import Module from 'node:module';
import { hasHoistingSpecifier } from '../../../modules/registry/hoisted-mocks';
import { hasModuleHost, moduleHost } from '../../../modules/registry/host';
import { changesInPlace, route } from '../../../modules/registry/route';
import { cannotRequireEsModule } from '../../messages';
import { CommonJsCopies, type CommonJsModule, type ModuleCache } from '../modules/commonjs-copies';
import { hasModuleSyntax } from '../modules/export-names';
import type { Script } from './instrumenter';

const loader = Module as unknown as {
  _cache: Record<string, CommonJsModule>;
  _resolveFilename(specifier: string, parent: CommonJsModule): string;
};

const requireCache: ModuleCache = {
  get: (file) => loader._cache[file],
  set: (file, module) => Reflect.set(loader._cache, file, module),
  delete: (file) => Reflect.deleteProperty(loader._cache, file),
};
const store = new Map<string, CommonJsModule>();
export const copies = new CommonJsCopies(
  () => requireCache,
  () => store,
);

/** Where `require(specifier)` leads in `parent`, if not to the shared module. */
export function routeRequire(specifier: string, parent: CommonJsModule | null | undefined): ReturnType<typeof route> {
  if (typeof specifier !== 'string' || !parent?.filename) return undefined;
  return route(copies.importer(parent), specifier, () => {
    try {
      return loader._resolveFilename(specifier, parent);
    } catch {
      return undefined;
    }
  });
}

/**
 * `require` of an ES module makes no copy, and without `seesImports` no hook is shown its imports. Where either would
 * leave a real module in the place of a mock, this throws. Mocha then imports the file instead.
 */
export function refuseToRequire({ filename: file, source, format }: Script, seesImports: boolean): void {
  if (format?.startsWith('commonjs') || !hasModuleHost()) return;
  const wantsMocks = (): boolean =>
    moduleHost().kindOf(file) === 'project' && (changesInPlace().length > 0 || hasHoistingSpecifier(source));
  if (!copies.isLoading(file) && (seesImports || !wantsMocks())) return;
  if (format?.startsWith('module') || hasModuleSyntax(source)) {
    throw cannotRequireEsModule(file);
  }
}
