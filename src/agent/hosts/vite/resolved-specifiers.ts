// Only Vite's server knows the aliases, and a test cannot wait for it in the middle of `mockModule`. So the server
// resolves the specifiers that stand in a file as it transforms it, and leaves the answers in a comment at its end.
import { isAbsolute, normalize } from 'node:path';

export interface PluginContext {
  resolve(specifier: string, importer: string): Promise<{ id: string } | null>;
}

const CALLS = 'mockModule|stubModuleInitializer|runModuleInitializer|internals';
const PLACES = new RegExp(`\\b(?:${CALLS})\\)?\\(\\s*(['"\`]).*?\\1|\\balso\\s*:\\s*\\[[^\\]]*`, 'g');
const STRING = /(['"`])(.*?)\1/g;
const COMMENT = '//doublecast:resolved ';

/** The answers depend on other files, so Vitest must not keep such a file in its cache. */
export function hasSpecifiersToResolve(source: string): boolean {
  return new RegExp(`\\b(${CALLS}|loadFresh)\\b`).test(source);
}

/** The text to add to the end of a transformed file. */
export async function resolvedSpecifiersComment(code: string, id: string, plugin: PluginContext): Promise<string> {
  const specifiers = (code.match(PLACES) ?? []).flatMap((place) =>
    [...place.matchAll(STRING)].map((found) => found[2]),
  );
  const files: Record<string, string> = {};
  for (const specifier of new Set(specifiers)) {
    const resolved = await plugin.resolve(specifier, id).catch(() => null);
    const file = resolved?.id.replace(/\?.*/, '');
    if (file !== undefined && isAbsolute(file)) files[specifier] = normalize(file);
  }
  return Object.keys(files).length > 0 ? `\n${COMMENT}${JSON.stringify(files)}\n` : '';
}

/** The file that the server found for `specifier` in the module with this code. */
export function readResolvedSpecifier(code: string, specifier: string): string | undefined {
  const start = code.lastIndexOf(`\n${COMMENT}`);
  if (start < 0) return undefined;
  const files = JSON.parse(code.slice(start + 1 + COMMENT.length).split('\n', 1)[0]);
  return Object.hasOwn(files, specifier) ? files[specifier] : undefined;
}
