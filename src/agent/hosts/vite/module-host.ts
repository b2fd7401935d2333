// Vitest as the registry's host. What it leaves to Node, dependencies and `require`, is routed by Node's hooks.
import { existsSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { setModuleHost } from '../../../modules/registry/host';
import { setTestFile } from '../../../modules/registry/test-file';
import { acceptHoistedMocks } from '../modules/hoisting';
import { nodeModuleHost } from '../node/module-host';
import { readResolvedSpecifier } from './resolved-specifiers';
import { fileOfNode, type ModuleRunner, routeImports } from './route-imports';

interface VitestGlobals {
  __vitest_mocker__?: { moduleRunner?: ModuleRunner };
  __vitest_worker__: { filepath?: string; config: { root: string; experimental?: { viteModuleRunner?: boolean } } };
}

const ENDINGS = ['', '.mjs', '.js', '.mts', '.ts', '.jsx', '.tsx', '.json'];

/** Vite's rules for a path, for a specifier that the server has not seen because it is computed. */
function probe(specifier: string, from: string): string[] {
  if (!/^[./]/.test(specifier)) return [];
  const path = resolve(dirname(from), specifier);
  const stems = [path, path.replace(/\.([cm]?)js(x?)$/, '.$1ts$2'), join(path, 'index')];
  const candidates = stems.flatMap((stem) => ENDINGS.map((ending) => stem + ending));
  return candidates.filter((file) => existsSync(file) && statSync(file).isFile()).slice(0, 1);
}

function noteTestFile(): void {
  const { filepath } = (globalThis as unknown as VitestGlobals).__vitest_worker__;
  setTestFile(filepath && resolve(filepath));
}

const routed = new WeakSet<ModuleRunner>();

/** Call it in a worker, after Node has been hooked if it can be. */
export function hookVitestModules(root: string, isNodeHooked: boolean): void {
  const { __vitest_mocker__: mocker, __vitest_worker__: worker } = globalThis as unknown as VitestGlobals;
  acceptHoistedMocks();
  const runner = mocker?.moduleRunner;
  if (runner?._cachedRequest === undefined) {
    // Node's hooks suffice where Vitest leaves every module to Node. Under vite-node they would miss the project's.
    if (worker?.config.experimental?.viteModuleRunner === false) noteTestFile();
    else setModuleHost(undefined);
    return;
  }
  if (routed.has(runner)) return;
  routed.add(runner);

  const node = nodeModuleHost(root);
  setModuleHost({
    ...node,
    resolve(specifier, from) {
      const modules = [...runner.evaluatedModules.idToModuleMap.values()];
      const code = modules.find((module) => module.meta?.code && fileOfNode(module) === from)?.meta?.code;
      const known = readResolvedSpecifier(code ?? '', specifier);
      const files = known === undefined ? probe(specifier, from) : [known];
      return files.length > 0 && /^[./]/.test(specifier) ? files : [...files, ...node.resolve(specifier, from)];
    },
  });
  // Without isolation, one runner serves many test files.
  routeImports(runner, worker.config.root, isNodeHooked, noteTestFile);
}
