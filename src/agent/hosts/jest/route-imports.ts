// Routes `import` under Jest's --experimental-vm-modules. A copy is the same file with a query, as on Node.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import vm from 'node:vm';
import { internally } from '../../../base/activity';
import { defineProperty } from '../../../base/builtins';
import { resolveModule } from '../../../modules/registry/host';
import type { MockedExports, MockedModule } from '../../../modules/registry/module-change';
import { newestSetWith } from '../../../modules/registry/module-set';
import { type Copy, type Destination, type Importer, route } from '../../../modules/registry/route';
import { currentScope } from '../../../scope/context';
import type { CommonJsCopies } from '../modules/commonjs-copies';
import { COPY_MARK, marked, setNamedIn } from '../modules/copy-mark';
import { EMPTY_MODULE, hoistWhileLinking } from '../modules/hoisting';
import { type EsModule, type RuntimeParts, resolveWith, type SharedRuntime } from './runtime';

interface Routing {
  prepare(): void;
  staticImports(file: string): string[];
}

export function routeImports({ runtime, lexing }: SharedRuntime, parts: RuntimeParts, copies: CommonJsCopies): Routing {
  const { esLoader, resolution } = parts;
  const plainResolve = esLoader.resolveModule.bind(esLoader);
  const plainLoad = esLoader.loadEsmModule.bind(esLoader);
  const standIns = new WeakMap<MockedModule, Map<string, EsModule>>();
  let isInUse = false;

  function mentionsModuleCalls(file: string): boolean {
    return /\b(mockModule|loadFresh|stubModuleInitializer)\b/.test(readFileSync(file, 'utf8'));
  }

  // From Node 24.9 on, Jest links a whole graph at once and past `resolveModule`, unless its resolver has to wait.
  esLoader.loadEsmModule = (file, query) => {
    isInUse ||= file === runtime._testPath && internally(() => mentionsModuleCalls(file));
    if (!isInUse || resolution.canResolveSync === undefined) return plainLoad(file, query);
    resolution.canResolveSync = () => false;
    try {
      return plainLoad(file, query);
    } finally {
      // This leaves the method of its class.
      Reflect.deleteProperty(resolution, 'canResolveSync');
    }
  };

  /** An ES module whose exports come from elsewhere. */
  function standIn(identifier: string, context: object, given: string[], bind: MockedExports['bind']): EsModule {
    const names = [...new Set(['default', ...given])];
    const evaluate = (): void =>
      bind((read) => {
        for (const name of names) module.setExport(name, read(name));
      });
    const module = new vm.SyntheticModule(names, evaluate, { context, identifier });
    return module;
  }

  function standInForMock(mock: MockedModule, context: object, imported: string[]): EsModule {
    const known = standIns.get(mock) ?? new Map<string, EsModule>();
    standIns.set(mock, known);
    const names = [...new Set([...mock.exports.names(), ...imported])];
    const key = names.join();
    // Jest holds the attributes of an import against the ending of this name.
    const identifier = mock.files[0] ?? mock.specifier;
    if (!known.has(key))
      known.set(
        key,
        standIn(identifier, context, names, (update) => mock.exports.bind(update)),
      );
    return known.get(key) as EsModule;
  }

  function standInForCommonJs(copy: Copy, from: string, context: object, imported: string[]): EsModule {
    return standIn(copy.file, context, [...lexing.exportNamesOf([copy.file], resolveModule), ...imported], (update) => {
      const finish = internally(() => copies.begin(copy, undefined));
      try {
        const exports = runtime.requireModuleOrMock(from, copy.file) as Record<string, unknown> | undefined;
        update((name) => (name === 'default' ? exports : exports?.[name]));
      } finally {
        internally(finish);
      }
    });
  }

  async function loadCopy({ file, set }: Copy, from: string, context: object): Promise<EsModule> {
    // By way of `resolveModule`, so that `jest.unstable_mockModule` still has its say.
    const module = await plainResolve(marked(file, set), from, context);
    // Jest names the importer by its identifier, which has no query.
    if (module.identifier === file && module instanceof vm.SourceTextModule) {
      defineProperty(module, 'identifier', { value: marked(file, set) });
      const cache = parts.esModuleCache();
      set.scope.onClose(() => {
        for (const [key, cached] of cache) if (cached === module) cache.delete(key);
      });
    }
    return module;
  }

  function load(destination: Destination, specifier: string, from: string, context: object): Promise<EsModule> {
    const imported = (): string[] => lexing.namesImportedIn(readFileSync(from, 'utf8'), specifier);
    if ('mock' in destination) return Promise.resolve(standInForMock(destination.mock, context, imported()));
    const { file } = destination;
    if (file.endsWith('.json') || runtime.unstable_shouldLoadAsEsm(file)) return loadCopy(destination, from, context);
    return Promise.resolve(standInForCommonJs(destination, from, context, imported()));
  }

  function importerNamed(identifier: string): Importer {
    const file = identifier.replace(COPY_MARK, '');
    if (file !== identifier) return { file, set: setNamedIn(identifier) };
    // The `import()` of a CommonJS module tells only its file.
    return { file, set: runtime.unstable_shouldLoadAsEsm(file) ? undefined : newestSetWith(file, currentScope()) };
  }

  function resolveFile(specifier: string, from: string): string | undefined {
    const path = specifier.startsWith('file:') ? fileURLToPath(specifier) : specifier.replace(/\?.*/, '');
    return resolveWith(parts, 'resolveEsm', path, from);
  }

  esLoader.resolveModule = async (specifier, identifier, context) => {
    if (identifier.startsWith('data:')) return plainResolve(specifier, identifier, context);
    const importer = internally(() => importerNamed(identifier));
    const from = importer.file;
    if (internally(() => hoistWhileLinking(specifier, (testFile) => staticImports(testFile).length > 0))) {
      return plainResolve(EMPTY_MODULE, from, context);
    }
    const loading = internally(() => {
      const destination = specifier.startsWith('data:')
        ? undefined
        : route(importer, specifier, () => resolveFile(specifier, from));
      return destination && load(destination, specifier, from, context);
    });
    return loading ?? plainResolve(specifier, from, context);
  };

  function staticImports(file: string): string[] {
    if (vm.SourceTextModule === undefined) return [];
    const modules = [...parts.esModuleCache().values()] as EsModule[];
    const specifiers =
      modules.find(
        ({ identifier, dependencySpecifiers }) => dependencySpecifiers && identifier.replace(COPY_MARK, '') === file,
      )?.dependencySpecifiers ?? [];
    return specifiers.filter((specifier) => !specifier.startsWith('data:'));
  }

  return {
    staticImports,
    prepare() {
      isInUse = true;
    },
  };
}
