import Module, { type LoadFnOutput, type LoadHookContext } from 'node:module';

type Load = (
  url: string,
  context: LoadHookContext,
  next: (url: string, context: LoadHookContext) => LoadFnOutput,
) => LoadFnOutput;

/** Deno has compiled a file by the time a hook sees it, and names no format. The agent's own hook needs one. */
const load: Load = (url, context, next) => {
  // The agent adds imports of such URLs, and Deno loads only those that it saw in the file on disk.
  const [, base64] = /^data:text\/javascript;base64,(.*)/.exec(url) ?? [];
  if (base64) return { format: 'module', source: Buffer.from(base64, 'base64').toString(), shortCircuit: true };
  const loaded = next(url, context);
  const isImportedScript =
    !context.conditions.includes('require') &&
    context.importAttributes?.type === undefined &&
    /\.m?[jt]sx?($|\?)/.test(url);
  return loaded.format === undefined && isImportedScript ? { ...loaded, format: 'module' } : loaded;
};

/** Call it before the agent hooks the loader, so that the agent sees what this gives. */
export function nameFormatsInDeno(): void {
  (Module as { registerHooks?(hooks: { load: Load }): void }).registerHooks?.({ load });
}
