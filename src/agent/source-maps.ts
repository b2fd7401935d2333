import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const MAP_COMMENT = /^\/\/[#@] sourceMappingURL=(\S+)\s*$/;

/** The comment that names the source map of `code`, if that is its last line. */
export function mapComment(code: string): string | undefined {
  const start = code.lastIndexOf('sourceMappingURL=') - '//# '.length;
  return start >= 0 && MAP_COMMENT.test(code.slice(start)) ? code.slice(start) : undefined;
}

/** The compiler's map for `code`, inline or in a file beside it. A missing or damaged one counts as none. */
export function mapOf(code: string, filename: string): object | undefined {
  const address = MAP_COMMENT.exec(mapComment(code) ?? '')?.[1];
  if (address === undefined) return undefined;
  try {
    const inline = /^data:[^,]*;base64,/.exec(address)?.[0];
    const json = inline
      ? Buffer.from(address.slice(inline.length), 'base64').toString()
      : readFileSync(new URL(address, pathToFileURL(filename)), 'utf8');
    const map = JSON.parse(json);
    return typeof map.mappings === 'string' && Array.isArray(map.sources) ? map : undefined;
  } catch {
    return undefined;
  }
}

interface Sources {
  sources?: string[];
  sourceRoot?: string;
  sourcesContent?: (string | null)[];
}

/** The map with the texts that it leaves out read from the disk. The transform finds static members in them. */
export function withSources(map: Sources, filename: string): Sources {
  function read(source: string): string | null {
    try {
      const path = source.startsWith('file:')
        ? new URL(source)
        : resolve(dirname(filename), map.sourceRoot ?? '', source);
      return readFileSync(path, 'utf8');
    } catch {
      return null;
    }
  }
  return { ...map, sourcesContent: map.sources?.map((source, index) => map.sourcesContent?.[index] ?? read(source)) };
}

export function withInlineMap(code: string, map: object): string {
  const encoded = Buffer.from(JSON.stringify(map)).toString('base64');
  const rest = code.slice(0, code.length - (mapComment(code)?.length ?? 0));
  return `${rest}\n//# sourceMappingURL=data:application/json;charset=utf-8;base64,${encoded}`;
}
