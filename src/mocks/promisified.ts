// A few of Node's functions have a promisified form of their own, whose result is not just the callback's first value.
import { type AnyFunction, isObject, nodeModule } from '../base/builtins';
import { originalOf } from '../replace/trampoline';

type Settle = (value: unknown) => void;

function isBuiltIn(fn: AnyFunction | undefined, module: string, ...names: string[]): boolean {
  return (
    fn !== undefined && names.includes(fn.name) && originalOf(nodeModule<never>(module)?.[fn.name]) === originalOf(fn)
  );
}

/** The callback that settles a promise as the promisified form of `fn` would. */
export function callbackFor(fn: AnyFunction | undefined, resolve: Settle, reject: Settle): AnyFunction {
  if (isBuiltIn(fn, 'node:fs', 'exists')) return resolve;
  if (!isBuiltIn(fn, 'node:child_process', 'exec', 'execFile'))
    return (error, value) => (error ? reject(error) : resolve(value));
  return (error, stdout, stderr) =>
    error ? reject(isObject(error) ? Object.assign(error, { stdout, stderr }) : error) : resolve({ stdout, stderr });
}
