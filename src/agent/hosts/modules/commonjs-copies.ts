// Copies of CommonJS modules, for Node and Jest alike. The host loads a copy as it loads any module, while the copy
// stands in its cache in the place of the shared one.
import { type ModuleSet, newestSetWith } from '../../../modules/registry/module-set';
import type { Copy, Importer } from '../../../modules/registry/route';
import { currentScope } from '../../../scope/context';
import { marked } from './copy-mark';

export interface CommonJsModule {
  filename: string;
  loaded?: boolean;
  exports?: unknown;
  children?: CommonJsModule[];
}

export interface ModuleCache {
  get(key: string): CommonJsModule | undefined;
  set(key: string, module: CommonJsModule): unknown;
  delete(key: string): unknown;
}

function put(cache: ModuleCache, key: string, module: CommonJsModule | undefined): void {
  if (module === undefined) cache.delete(key);
  else cache.set(key, module);
}

export class CommonJsCopies {
  private readonly sets = new WeakMap<CommonJsModule, ModuleSet | undefined>();
  /** The copies that are being loaded, by file. */
  private readonly loading = new Map<string, ModuleSet>();

  /** `cache` gives the host's cache of modules, and `store` the place where copies wait for their next use. */
  constructor(
    private readonly cache: () => ModuleCache,
    private readonly store: () => ModuleCache,
  ) {}

  isLoading(file: string): boolean {
    return this.loading.has(file);
  }

  /** A module that is asking for another. */
  importer(module: CommonJsModule): Importer {
    return { file: module.filename, set: this.setOf(module), isLoading: module.loaded === false };
  }

  private setOf(module: CommonJsModule): ModuleSet | undefined {
    if (this.sets.has(module)) return this.sets.get(module);
    // `createRequire` makes a module that is in no cache, and tells only its file.
    if (this.cache().get(module.filename) !== module) return newestSetWith(module.filename, currentScope());
    this.sets.set(module, this.loading.get(module.filename));
    return this.sets.get(module);
  }

  /**
   * Puts the copy into the cache, or makes room for it, so that the host's own `require` finds or makes it. Gives the
   * function to call afterwards. It takes no callback, since its frame would show in the module's stack traces.
   */
  begin({ file, set }: Copy, parent: CommonJsModule | undefined): () => void {
    const [cache, store, key] = [this.cache(), this.store(), marked(file, set)];
    const [before, setBefore] = [cache.get(file), this.loading.get(file)];
    // In an import cycle, the copy is in the cache already.
    if (setBefore === set) return () => {};
    if (before && !this.sets.has(before)) this.sets.set(before, setBefore);
    const known = store.get(key);
    put(cache, file, known);
    this.loading.set(file, set);

    return () => {
      const copy = cache.get(file);
      put(cache, file, before);
      if (setBefore) this.loading.set(file, setBefore);
      else this.loading.delete(file);
      if (copy === undefined) return;
      if (copy !== known) {
        this.sets.set(copy, set);
        store.set(key, copy);
        set.scope.onClose(() => store.delete(key));
      }
      // Among its children, the test file would keep every copy that it has ever loaded.
      const children = parent && this.sets.get(parent) !== set ? parent.children : undefined;
      if (children?.includes(copy)) children.splice(children.indexOf(copy), 1);
    };
  }
}
