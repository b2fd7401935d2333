import { entryPath } from './own-package';
import { mapOf, withSources } from './source-maps';
import type { Instrumented, InstrumentOptions, instrument, NotParsed } from './transform/instrument';
import { instrumentWithLargeStack } from './transform-deep';

interface Options extends Pick<InstrumentOptions, 'filename' | 'format' | 'hooksInstalled'> {
  /** Gives the compiler's map, where the host keeps it apart from the code. Few files need it. */
  sourceMap?: () => string | object | null | undefined;
}

/** The transform, loaded at its first use: with a warm cache a run never pays for the parser. */
export function instrumentScript(source: string, options: Options): Instrumented | NotParsed {
  const { filename, sourceMap } = options;
  const transform: { instrument: typeof instrument } = require(entryPath('transform'));
  function compilerMap(): object | undefined {
    const map = sourceMap?.() || mapOf(source, filename);
    return map ? withSources(typeof map === 'string' ? JSON.parse(map) : map, filename) : undefined;
  }
  const result = transform.instrument(source, { ...options, sourceMap: compilerMap });
  if (result.ok || !result.isTooDeep) return result;
  return instrumentWithLargeStack(source, { ...options, sourceMap: JSON.stringify(compilerMap()) }) ?? result;
}
