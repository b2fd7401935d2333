import { entryPath } from './own-package';
import { mapOf, withSources } from './source-maps';
import type { Instrumented, instrument, NotParsed } from './transform/instrument';

interface Options {
  filename: string;
  format?: 'module' | 'commonjs';
  /** Gives the compiler's map, where the host keeps it apart from the code. Few files need it. */
  sourceMap?: () => string | object | null | undefined;
}

/** The transform, loaded at its first use: with a warm cache a run never pays for the parser. */
export function instrumentScript(source: string, { filename, format, sourceMap }: Options): Instrumented | NotParsed {
  const transform: { instrument: typeof instrument } = require(entryPath('transform'));
  function compilerMap(): object | undefined {
    const map = sourceMap?.() || mapOf(source, filename);
    return map ? withSources(typeof map === 'string' ? JSON.parse(map) : map, filename) : undefined;
  }
  return transform.instrument(source, { filename, format, sourceMap: compilerMap });
}
