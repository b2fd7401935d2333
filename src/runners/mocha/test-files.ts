// Mocha loads all test files into one scope. This says which file is at work, so that its module mocks stay its own.
import { internally } from '../../base/activity';
import { type AnyFunction, apply } from '../../base/builtins';
import { setTestFile } from '../../modules/registry/test-file';

interface Mocha {
  Suite: { prototype: { emit: AnyFunction } };
  Runnable: { prototype: { run: AnyFunction } };
}

interface InFile {
  file?: string;
  ctx?: { currentTest?: InFile };
}

const realPaths = new Map<string, string>();

/** Loaders name a file by its real path, and Mocha as it was given. */
function realPath(file: string): string {
  if (!realPaths.has(file)) {
    try {
      realPaths.set(file, require.resolve(file));
    } catch {
      realPaths.set(file, file);
    }
  }
  return realPaths.get(file) as string;
}

/** Mocha shows a root hook plugin none of its objects before the first test, so this finds its classes in the cache. */
export function followTestFiles(): void {
  const main = Object.keys(require.cache).find((file) => /[\\/]mocha[\\/]lib[\\/]mocha\.c?js$/.test(file));
  if (main === undefined) return;
  const { Suite, Runnable }: Mocha = require(main);
  const { emit } = Suite.prototype;
  const { run } = Runnable.prototype;

  Suite.prototype.emit = function (this: unknown, ...args: [event: string, global: unknown, file: string | null]) {
    const [event, , file] = args;
    if (event === 'pre-require' && file)
      setTestFile(
        internally(() => realPath(file)),
        true,
      );
    if (event === 'post-require') setTestFile(undefined);
    return apply(emit, this, args);
  };
  Runnable.prototype.run = function (this: InFile, ...args: unknown[]) {
    // A `beforeEach` at the top level of one file runs for the tests of all.
    const file = this.file ?? this.ctx?.currentTest?.file;
    setTestFile(file && internally(() => realPath(file)));
    return apply(run, this, args);
  };
}
