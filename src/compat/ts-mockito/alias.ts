// Makes Node resolve "ts-mockito", and any file in it, to doublecast/ts-mockito.
import Module from 'node:module';

const THEIRS = /^ts-mockito($|\/(?!package\.json$))/;
const OURS = 'doublecast/ts-mockito';

type Resolve = (specifier: string, ...rest: unknown[]) => unknown;

interface Loader {
  registerHooks?(hooks: { resolve(specifier: string, context: unknown, next: Resolve): unknown }): void;
  _resolveFilename: Resolve;
}

const aliased = (specifier: string): string => (THEIRS.test(specifier) ? OURS : specifier);

export function aliasTsMockito(): void {
  const loader = Module as unknown as Loader;
  const resolveFilename = loader._resolveFilename;
  loader._resolveFilename = function (this: unknown, specifier, ...rest) {
    return resolveFilename.call(this, aliased(specifier), ...rest);
  };
  if (loader.registerHooks) {
    loader.registerHooks({ resolve: (specifier, context, next) => next(aliased(specifier), context) });
    return;
  }
  // Node 20 resolves an `import` in another thread, which gets the hook as source.
  const hook = `export const resolve = (name, context, next) => next(${THEIRS}.test(name) ? '${OURS}' : name, context);`;
  Module.register(`data:text/javascript,${encodeURIComponent(hook)}`);
}
