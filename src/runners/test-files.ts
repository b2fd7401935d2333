// Some runners load many test files into one scope. This says which is at work, so that its module mocks stay its own.
import { createHook } from 'node:async_hooks';
import { internally } from '../base/activity';
import { type AnyFunction, apply } from '../base/builtins';
import { setTestFile } from '../modules/registry/test-file';

const realPaths = new Map<string, string>();

/** Loaders name a file by its real path, and runners as it was given. */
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

function enterFile(file: string | null | undefined, isLoading = false): void {
  internally(() => setTestFile(file ? realPath(file) : undefined, isLoading));
}

/** A runner shows a set-up file none of its objects, so this finds its classes among what has loaded. */
function loadedExports(path: RegExp) {
  const file = Object.keys(require.cache).find((name) => path.test(name.replaceAll('\\', '/')));
  return file === undefined ? undefined : require.cache[file]?.exports;
}

/** Has `listener` called before each call of a method, with its receiver and arguments. */
function before(holder: Record<string, AnyFunction>, name: string, listener: AnyFunction): void {
  const method = holder[name];
  holder[name] = function (this: unknown, ...args: unknown[]): unknown {
    listener(this, ...args);
    return apply(method, this, args);
  };
}

interface MochaRunnable {
  file?: string;
  ctx?: { currentTest?: MochaRunnable };
}

export function followMochaFiles(): void {
  const mocha = loadedExports(/\/mocha\/lib\/mocha\.c?js$/);
  if (mocha === undefined) return;
  before(mocha.Suite.prototype, 'emit', (_suite, event: string, _global, file: string | null) => {
    if (event === 'pre-require' && file) enterFile(file, true);
    if (event === 'post-require') enterFile(undefined);
  });
  // A `beforeEach` at the top level of one file runs for the tests of all.
  before(mocha.Runnable.prototype, 'run', ({ file, ctx }: MochaRunnable) => enterFile(file ?? ctx?.currentTest?.file));
}

/** Follows the loading alone. The adapter enters the file again for each function that the file declared. */
export function followJasmineFiles(): void {
  const prototype = loadedExports(/\/jasmine\/lib\/jasmine\.js$/)?.prototype;
  if (prototype?._loadFiles) {
    prototype.loadSpecs = async function (this: { specFiles: string[]; _loadFiles: AnyFunction }): Promise<void> {
      for (const file of this.specFiles) {
        enterFile(file, true);
        await this._loadFiles([file]);
      }
      enterFile(undefined);
    };
  }
  const worker = loadedExports(/\/jasmine\/lib\/parallel_worker\.js$/)?.prototype;
  if (worker?.runSpecFile) before(worker, 'runSpecFile', (_worker, file: string) => enterFile(file, true));
}

interface NodeTest {
  entryFile?: string | null;
  parentTest?: NodeTest;
  subtests: (NodeTest & Record<string, AnyFunction>)[];
}

/** The root of node:test, which only its hooks and tests lead to. */
function rootOfNodeTests(): NodeTest | undefined {
  const made: NodeTest[] = [];
  const watch = createHook({
    init: (_id, type, _trigger, resource) => type === 'Test' && made.push(resource as NodeTest),
  });
  watch.enable();
  (require('node:test') as typeof import('node:test')).after(() => {});
  watch.disable();
  return made.at(-1)?.parentTest;
}

/** With `--test-isolation=none`, the root names each file as it loads, and `null` when all have. */
export function followNodeTestFiles(): void {
  const options = `${process.execArgv.join(' ')} ${process.env.NODE_OPTIONS}`;
  const root =
    /test-isolation[= ]none/.test(options) && process.execArgv.includes('--test') ? rootOfNodeTests() : undefined;
  if (root === undefined) return;
  let { entryFile } = root;
  Object.defineProperty(root, 'entryFile', {
    get: () => entryFile,
    set(file: string | null) {
      entryFile = file;
      enterFile(file, file !== null);
      if (file === null) for (const test of root.subtests) before(test, 'run', () => enterFile(test.entryFile));
    },
  });
}
