import { readFileSync } from 'node:fs';
import type { LoadFnOutput } from 'node:module';
import { fileURLToPath } from 'node:url';
import type { Instrumenter } from './instrumenter';

const decoder = new TextDecoder();

function isAsOnDisk(source: string, filename: string): boolean {
  try {
    return readFileSync(filename, 'utf8').replace(/^\uFEFF/, '') === source.replace(/^\uFEFF/, '');
  } catch {
    return false;
  }
}

/**
 * Instruments what a chain of `load` hooks has given.
 * With `requireFollows`, Node will hand CommonJS that no hook changed to `require`, whose compilers must see it first.
 */
export function instrumentLoaded(
  instrumenter: Instrumenter,
  url: string,
  loaded: LoadFnOutput,
  requireFollows: boolean,
): LoadFnOutput {
  const format = loaded.format ?? '';
  if (loaded.source == null || !url.startsWith('file:') || !/^(module|commonjs)(-typescript)?$/.test(format)) {
    return loaded;
  }
  const filename = fileURLToPath(url);
  if (!instrumenter.wants(filename)) return loaded;
  const source = typeof loaded.source === 'string' ? loaded.source : decoder.decode(loaded.source);
  if (requireFollows && format.startsWith('commonjs') && isAsOnDisk(source, filename)) return loaded;
  const script = instrumenter.instrument({ name: url, filename, source, format });
  return { ...loaded, source: script.source, format: script.format as LoadFnOutput['format'] };
}
