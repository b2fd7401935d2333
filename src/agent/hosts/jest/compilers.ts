import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { transformerNotReady } from '../../messages';
import { entryPath } from '../../own-package';
import { type AgentOptions, fromRoot } from './config';
import { isIgnoredByUser } from './ignore-patterns';
import type { Transformer, TransformerModule, TransformOptions } from './protocol';

/** The user's transformer for a file, with the options that Jest would have called it with. */
export interface Compiler {
  path: string;
  transformer: Transformer;
  options: TransformOptions;
}

export type FindCompiler = (filename: string, options: TransformOptions) => Compiler | undefined;

function create(loaded: TransformerModule & { default?: TransformerModule }, config: unknown) {
  const exported = loaded.default ?? loaded;
  return exported.createTransformer ? exported.createTransformer(config) : exported;
}

async function load(path: string): Promise<TransformerModule> {
  try {
    return require(path);
  } catch {
    // The build would turn a plain `import()` into `require`, which cannot wait.
    return new Function('url', 'return import(url)')(pathToFileURL(path).href);
  }
}

/** Jest shows its resolved entries only with a file, too late to wait for a transformer that starts asynchronously. */
async function startInAdvance({ rootDir, transform }: AgentOptions): Promise<Map<string, Transformer>> {
  const started = new Map<string, Transformer>();
  const { resolve } = createRequire(join(rootDir, 'jest.config.js'));
  for (const [pattern, entry] of Object.entries(transform)) {
    const [name, config = {}] = typeof entry === 'string' ? [entry] : entry;
    try {
      const path = resolve(fromRoot(rootDir, name));
      started.set(pattern + path, await create(await load(path), config));
    } catch {
      // Jest finds some that Node does not, and reports those that are really broken.
    }
  }
  return started;
}

export async function compilerFinder(agent: AgentOptions): Promise<FindCompiler> {
  const started = await startInAdvance(agent);
  const ownPath = entryPath('jest-transformer');

  return (filename, options) => {
    const { transform, transformIgnorePatterns } = options.config;
    if (isIgnoredByUser(transformIgnorePatterns, filename)) return undefined;
    const entry = transform.find(([pattern, path]) => path !== ownPath && new RegExp(pattern).test(filename));
    if (entry === undefined) return undefined;
    const [pattern, path, transformerConfig = {}] = entry;
    const transformer = started.get(pattern + path) ?? create(require(path), transformerConfig);
    if (transformer instanceof Promise) throw transformerNotReady(path);
    started.set(pattern + path, transformer);
    return { path, transformer, options: { ...options, transformerConfig } };
  };
}
