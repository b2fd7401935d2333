import Module from 'node:module';

type Strip = (source: string, options: object) => string;

/**
 * The JavaScript that Node itself would run for this TypeScript, or `undefined` where Node would refuse it.
 * The host then passes the source on, so that the error is Node's own.
 */
export function stripTypes(source: string, filename: string): string | undefined {
  const strip = (Module as { stripTypeScriptTypes?: Strip }).stripTypeScriptTypes;
  if (strip === undefined || /[\\/]node_modules[\\/]/.test(filename)) return undefined;
  const transforms = (process.features as { typescript?: unknown }).typescript === 'transform';
  // The function announces that it is experimental, and the user did not call it.
  const { emitWarning } = process;
  process.emitWarning = () => {};
  try {
    return strip(source, transforms ? { mode: 'transform', sourceMap: true, sourceUrl: filename } : { mode: 'strip' });
  } catch {
    return undefined;
  } finally {
    process.emitWarning = emitWarning;
  }
}
