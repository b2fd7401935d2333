import Module, { syncBuiltinESMExports } from 'node:module';

/**
 * The hooks registered last see a module last, after the others have compiled it. So whenever somebody else calls
 * `module[name]`, `register` runs again. It is given the original function. The result runs it once more.
 */
export function stayOutermost<F extends (...args: never[]) => unknown>(
  name: 'register' | 'registerHooks',
  register: (original: F) => void,
): () => void {
  const api = Module as unknown as Record<string, (...args: never[]) => unknown>;
  const original = api[name] as F;
  register(original);
  api[name] = (...args) => {
    const result = original(...args);
    register(original);
    return result;
  };
  syncBuiltinESMExports();
  return () => register(original);
}
