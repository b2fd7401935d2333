// The parts of Jest's module runtime that routing needs. None is public, and Jest 30 moved them into several classes.
import type { Module as VmModule } from 'node:vm';
import type { CommonJsModule } from '../modules/commonjs-copies';

type CommonJsCache = Map<string, CommonJsModule>;
export type Require = (specifier: string) => unknown;
type MakeRequire = (module: CommonJsModule, options?: { isInternalModule?: boolean }) => Require;

/** Gives the module's function, or in older releases a script that gives it. Either can run any number of times. */
type Compile = (code: string, file: string) => unknown;

export type EsModule = VmModule & { dependencySpecifiers?: readonly string[] };

export interface EsLoader {
  resolveModule(specifier: string, from: string, context: object): Promise<EsModule>;
  loadEsmModule(file: string, query?: string): Promise<EsModule>;
}

interface Resolution {
  resolveCjs(from: string, specifier: string): string;
  resolveEsm(from: string, specifier: string): string;
  canResolveSync?(): boolean;
}

/** Jest 29, and the early releases of Jest 30. */
interface SingleClassRuntime extends EsLoader {
  _createRequireImplementation: MakeRequire;
  createScriptFromCode?: Compile;
  _moduleRegistry: Map<string, unknown>;
  _esmoduleRegistry: Map<string, unknown>;
  _isolatedModuleRegistry: Map<string, unknown> | null;
  _resolver: { resolveModule(from: string, specifier: string, options: { conditions?: string[] }): string };
  cjsConditions: string[];
  esmConditions: string[];
}

interface SplitRuntime {
  requireBuilder: { for: MakeRequire };
  executor?: { compile: Compile };
  registries: Record<'getActiveCjsRegistry' | 'getActiveEsmRegistry', () => Map<string, unknown>>;
  esmLoader: EsLoader;
  _resolution: Resolution;
}

export type Runtime = (SingleClassRuntime | SplitRuntime) & {
  _testPath: string;
  _environment: { global: object };
  requireModuleOrMock(from: string, specifier: string): unknown;
  unstable_shouldLoadAsEsm(file: string): boolean;
};

/** The same view of either shape. */
export interface RuntimeParts {
  /** Replaces the function that makes each module's `require`. */
  wrapMakeRequire(wrap: (make: MakeRequire) => MakeRequire): void;
  wrapCompile(wrap: (compile: Compile) => Compile): void;
  commonJsCache(): CommonJsCache;
  esModuleCache(): Map<string, unknown>;
  esLoader: EsLoader;
  resolution: Resolution;
}

export function partsOf(runtime: Runtime): RuntimeParts | undefined {
  if ('_createRequireImplementation' in runtime && '_resolver' in runtime) {
    const resolve = (conditions: string[]) => (from: string, specifier: string) =>
      runtime._resolver.resolveModule(from, specifier, { conditions });
    return {
      wrapMakeRequire(wrap) {
        runtime._createRequireImplementation = wrap(runtime._createRequireImplementation.bind(runtime));
      },
      wrapCompile(wrap) {
        runtime.createScriptFromCode &&= wrap(runtime.createScriptFromCode.bind(runtime));
      },
      commonJsCache: () => (runtime._isolatedModuleRegistry ?? runtime._moduleRegistry) as CommonJsCache,
      esModuleCache: () => runtime._isolatedModuleRegistry ?? runtime._esmoduleRegistry,
      esLoader: runtime,
      resolution: { resolveCjs: resolve(runtime.cjsConditions), resolveEsm: resolve(runtime.esmConditions) },
    };
  }
  const { executor, requireBuilder, registries, esmLoader, _resolution } = runtime as Partial<SplitRuntime>;
  if (!requireBuilder?.for || !registries?.getActiveCjsRegistry || !esmLoader || !_resolution) return undefined;
  return {
    wrapMakeRequire(wrap) {
      requireBuilder.for = wrap(requireBuilder.for.bind(requireBuilder));
    },
    wrapCompile(wrap) {
      if (executor?.compile) executor.compile = wrap(executor.compile.bind(executor));
    },
    commonJsCache: () => registries.getActiveCjsRegistry() as CommonJsCache,
    esModuleCache: () => registries.getActiveEsmRegistry(),
    esLoader: esmLoader,
    resolution: _resolution,
  };
}

/** What the transformer, which runs outside the realm of the tests, leaves on that realm's global object. */
export interface SharedRuntime {
  runtime: Runtime;
  root: string;
  /** They load the lexers, which Jest would refuse to do between two tests. */
  lexing: typeof import('../modules/export-names');
}

export const SHARED_RUNTIME = Symbol.for('doublecast.jestRuntime');

/** The file that Jest would load, with its `moduleNameMapper` and resolver. */
export function resolveWith(
  { resolution }: RuntimeParts,
  way: 'resolveCjs' | 'resolveEsm',
  specifier: string,
  from: string,
): string | undefined {
  try {
    return resolution[way](from, specifier);
  } catch {
    return undefined;
  }
}
