// Jest as the registry's host. This runs in the realm of one test file, and changes that file's runtime alone.
import { resolveModule, setModuleHost } from '../../../modules/registry/host';
import { setTestFile } from '../../../modules/registry/test-file';
import { acceptHoistedMocks } from '../modules/hoisting';
import { moduleKinds } from '../modules/module-kinds';
import { routeImports } from './route-imports';
import { routeRequires } from './route-requires';
import { partsOf, resolveWith, SHARED_RUNTIME, type SharedRuntime } from './runtime';

export function hookJestModules(): void {
  acceptHoistedMocks();
  const shared: SharedRuntime | undefined = Reflect.get(globalThis, SHARED_RUNTIME);
  // Jest 30 empties every object that it finds on the global object of a finished file.
  Reflect.deleteProperty(globalThis, SHARED_RUNTIME);
  const parts = shared && partsOf(shared.runtime);
  // The rest of doublecast works without this, and `loadFresh` and `mockModule` will say what is missing.
  if (!shared || !parts) return;

  const copies = routeRequires(parts);
  const { prepare, staticImports } = routeImports(shared, parts, copies);
  setModuleHost({
    kindOf: moduleKinds(shared.root),
    resolve: (specifier, from) =>
      (['resolveCjs', 'resolveEsm'] as const).flatMap((way) => resolveWith(parts, way, specifier, from) ?? []),
    staticImports,
    exportNames: (files) => shared.lexing.exportNamesOf(files, resolveModule),
    loadedCommonJs: (test) =>
      [...parts.commonJsCache()].flatMap(([key, { filename, exports }]) =>
        key === filename && test(key) ? [[key, exports]] : [],
      ),
    prepare,
  });
  setTestFile(shared.runtime._testPath);
}
