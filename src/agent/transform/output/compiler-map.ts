import { AnyMap, type SectionedSourceMapInput, type TraceMap } from '@jridgewell/trace-mapping';

export type GivenMap = string | object | undefined;

function inlineMap(source: string): string | undefined {
  const start = source.lastIndexOf('# sourceMappingURL=data:');
  if (start < 0) return undefined;
  const [, type, data] = /^[^:]*:([^,]*),(\S*?)\s*(?:\*\/\s*)?$/.exec(source.slice(start)) ?? [];
  if (data === undefined) return undefined;
  return type.endsWith(';base64') ? Buffer.from(data, 'base64').toString() : decodeURIComponent(data);
}

/** The compiler's map. One that is damaged counts as none, as it does for Node. */
export function readCompilerMap(given: GivenMap | (() => GivenMap), source: string): TraceMap | undefined {
  try {
    const input = (typeof given === 'function' ? given() : given) ?? inlineMap(source);
    return input === undefined ? undefined : new AnyMap(input as SectionedSourceMapInput);
  } catch {
    return undefined;
  }
}
