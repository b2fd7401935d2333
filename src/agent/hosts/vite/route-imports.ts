// Routes the imports of Vite's module runner. A copy is a second node with the code of the first, so it costs no
// transform, and it lies among the others, so `vi.resetModules` covers it.
import { isAbsolute, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { internally } from '../../../base/activity';
import { builtInName, pathOfScript } from '../../../modules/registry/host';
import type { MockedModule } from '../../../modules/registry/module-change';
import { currentLoad } from '../../../modules/registry/pending-loads';
import { type Copy, changesInPlace, isRouting, route } from '../../../modules/registry/route';
import { copyInVmPool } from '../../messages';
import { marked, setNamedIn } from '../modules/copy-mark';

// The parts of the runner that are used here. Vitest's own types are not a dependency.
export interface ModuleNode {
  id: string;
  url: string;
  imports: Set<string>;
  meta?: { id: string; code?: string; externalize?: string };
}

export interface ModuleRunner {
  evaluatedModules: {
    idToModuleMap: Map<string, ModuleNode>;
    getModuleByUrl(url: string): ModuleNode | undefined;
    ensureModule(id: string, url: string): ModuleNode;
  };
  /** `pendingIds` are the calls of `vi.mock` that the next fetch will resolve. */
  mocker: { constructor: { pendingIds?: unknown[] }; getDependencyMock?(id: string): unknown };
  /** Has the server resolve and transform a module. */
  cachedModule(url: string, importer?: string): Promise<ModuleNode>;
  /** Runs a module, or gives its exports, once `vi.mock` has passed it over. `callstack` ends with the importer. */
  _cachedRequest(
    url: string,
    node: ModuleNode,
    callstack?: string[],
    metadata?: { isDynamicImport?: boolean },
  ): Promise<unknown>;
}

const VIRTUAL = 'doublecast:virtual:';

export function fileOfNode({ id }: ModuleNode): string | undefined {
  return builtInName(id) ?? (id.startsWith('file:') || isAbsolute(id) ? pathOfScript(id) : undefined);
}

/** Unlike the mock itself, which can be called, this is what a test expects of `import * as`. */
function namespaceOf({ exports }: MockedModule): object {
  return new Proxy(Object.create(null, { [Symbol.toStringTag]: { value: 'Module' } }), {
    get: (target, key) => (typeof key === 'symbol' ? target[key] : Reflect.get(exports.value, key)),
    has: (_target, key) => Reflect.has(exports.value, key),
    ownKeys: (target) => [...Reflect.ownKeys(exports.value), ...Reflect.ownKeys(target)],
    getOwnPropertyDescriptor: (target, key) =>
      Reflect.getOwnPropertyDescriptor(typeof key === 'symbol' ? target : exports.value, key),
  });
}

export function routeImports(runner: ModuleRunner, root: string, isNodeHooked: boolean, beforeEach: () => void): void {
  const fetchNode = runner.cachedModule.bind(runner);
  const request = runner._cachedRequest.bind(runner);
  const { idToModuleMap: nodes } = runner.evaluatedModules;
  const namespaces = new WeakMap<MockedModule, object>();

  function nodeOfCopy({ file, set }: Copy, shared: ModuleNode): ModuleNode {
    const id = marked(shared.id, set);
    const known = nodes.get(id);
    if (known) return known;
    const isExternal = shared.meta?.externalize !== undefined;
    if (isExternal && !isNodeHooked) throw copyInVmPool(file);
    // Stack traces and coverage go by the id of the node, and the runner's list of importers by that of its `meta`.
    const copy: ModuleNode = Reflect.construct(shared.constructor, [shared.id, shared.url]);
    copy.meta = { ...shared.meta, id, ...(isExternal && { externalize: marked(pathToFileURL(file).href, set) }) };
    nodes.set(id, copy);
    set.scope.onClose(() => nodes.delete(id));
    return copy;
  }

  /** A node that `loadFresh` can copy without asking the server again, which is most of what a copy would cost. */
  function fetchedEarlier(url: string): ModuleNode | undefined {
    const node = currentLoad() && /^(\/|node:)/.test(url) ? runner.evaluatedModules.getModuleByUrl(url) : undefined;
    if (node?.meta === undefined || 'mockedModule' in node.meta) return undefined;
    const { mocker } = runner;
    const mayBeMocked =
      mocker.constructor.pendingIds?.length !== 0 || !mocker.getDependencyMock || mocker.getDependencyMock(node.id);
    return mayBeMocked ? undefined : node;
  }

  // The server refuses a module that has no file, before the runner asks for its exports.
  runner.cachedModule = (url, importer) => {
    if (importer === undefined || !isRouting()) return fetchNode(url, importer);
    const known = internally(() => fetchedEarlier(url));
    if (known) return Promise.resolve(known);
    // The runner has made a relative `import()` a path from the root.
    const specifiers = url.startsWith('/') ? [url, join(root, url)] : [url];
    const specifier = internally(() => {
      const virtual = changesInPlace().filter((mock) => mock.files.length === 0);
      return specifiers.find((candidate) => virtual.some((mock) => mock.standsFor(candidate, importer, undefined)));
    });
    if (specifier === undefined) return fetchNode(url, importer);
    return Promise.resolve(runner.evaluatedModules.ensureModule(VIRTUAL + specifier, VIRTUAL + specifier));
  };

  runner._cachedRequest = (url, node, callstack = [], metadata) => {
    const routed = internally(() => {
      beforeEach();
      const importerId = callstack.findLast(isAbsolute);
      const file = fileOfNode(node);
      const specifier = node.id.startsWith(VIRTUAL) ? node.id.slice(VIRTUAL.length) : file;
      if (importerId === undefined || specifier === undefined) return node;
      const importer = {
        file: pathOfScript(importerId),
        set: setNamedIn(importerId),
        isLoading: !metadata?.isDynamicImport,
      };
      const destination = route(importer, specifier, () => file);
      if (destination === undefined) return node;
      if ('mock' in destination) {
        if (!namespaces.has(destination.mock)) namespaces.set(destination.mock, namespaceOf(destination.mock));
        return Promise.resolve(namespaces.get(destination.mock));
      }
      const copy = nodeOfCopy(destination, node);
      // The runner finds import cycles by this.
      nodes.get(importerId)?.imports.add(copy.meta?.id as string);
      return copy;
    });
    return routed instanceof Promise ? routed : request(url, routed, callstack, metadata);
  };
}
