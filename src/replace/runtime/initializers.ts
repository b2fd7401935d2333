import { internally } from '../../base/activity';
import { type InitializerSite, type InitializerStub, state } from './state';

const bare = (path: string): string => `/${path.replaceAll('\\', '/').replace(/\.[cm]?[jt]sx?$/, '')}/`;

/** `file` is any run of whole path segments, with or without `./` and the extension. */
export function concerns(
  { className, file }: Pick<InitializerStub, 'className' | 'file'>,
  site: InitializerSite,
): boolean {
  if (!site.names.includes(className)) return false;
  return file === undefined || bare(site.file).includes(bare(file.replace(/^(\.*[\\/])+|[\\/]$/g, '')));
}

/** Holds back the initializers of classes that load from now on. The prologue of a test file calls this too. */
export function hold(className: string, file?: string): InitializerStub {
  return internally(() => {
    const known = state.initializerStubs.find((stub) => stub.className === className && stub.file === file);
    const stub = known ?? { className, file, matched: false };
    if (known === undefined) state.initializerStubs.push(stub);
    return stub;
  });
}

function siteOf(names: string, file: string): InitializerSite {
  const key = `${names} ${file}`;
  const site = state.initializerSites.get(key) ?? { names: names.split(' '), file, initialized: false };
  state.initializerSites.set(key, site);
  return site;
}

const nothing = (): void => {};

/**
 * The hook round one static block or field value. The class calls what it returns: `step` itself, or nothing while the
 * initializer is held back. `assign` puts a field's value in place when it is computed later.
 */
export function initializer(
  Class: unknown,
  names: string,
  file: string,
  step: () => unknown,
  assign?: (value: unknown) => void,
): () => unknown {
  return internally(() => {
    const site = siteOf(names, file);
    const stubs = state.initializerStubs.filter((stub) => concerns(stub, site));
    if (stubs.length === 0 || typeof Class !== 'function') {
      site.initialized = true;
      return step;
    }
    // A module that is loaded afresh, as in watch mode, starts over.
    site.initialized = false;
    for (const stub of stubs) stub.matched = true;
    const held = state.heldInitializers.get(Class.prototype) ?? { site, steps: [] };
    held.steps.push(assign === undefined ? step : () => assign(step()));
    state.heldInitializers.set(Class.prototype, held);
    return nothing;
  });
}

/** Drops the stubs that pass the test, and returns them. */
export function forgetStubs(test: (stub: InitializerStub) => boolean): InitializerStub[] {
  const forgotten = state.initializerStubs.filter(test);
  state.initializerStubs = state.initializerStubs.filter((stub) => !test(stub));
  return forgotten;
}
