// The way to what lies beneath Node's public modules.
import { type AnyFunction, nodeModule, resolved, whenSettled } from '../../base/builtins';

/** Node publishes no types for its bindings and handles. */
// biome-ignore lint/suspicious/noExplicitAny: see above
export type Internal = any;

export function builtIn<T>(id: string): T {
  return nodeModule<T>(id) as T;
}

/** Bun and Deno imitate Node's modules, but their own `fetch`, files and processes go round them. */
export function isNode(): boolean {
  return nodeModule('node:fs') !== undefined && !process.versions.bun && !process.versions.deno;
}

function inMainRealm<T>(name: string): T {
  return builtIn<typeof import('node:vm')>('node:vm').runInThisContext(name);
}

/** Jest gives each test file a copy of `process`. This is the one that Node uses. */
export function realProcess(): Internal {
  return inMainRealm('process');
}

/** Whether this code runs in a realm that a runner made for one test file. Node's modules outlive that realm. */
export function isInSandbox(): boolean {
  return inMainRealm('globalThis') !== globalThis;
}

const bindings: Record<string, Internal> = {};

/** The native half of a built-in module. Every public form calls it, even one that was destructured long ago. */
export function binding(name: string): Internal {
  if (name in bindings) return bindings[name];
  const process = realProcess();
  const { noDeprecation } = process;
  // With --pending-deprecation, the user would be warned of a call that is not theirs.
  Reflect.set(process, 'noDeprecation', true);
  try {
    bindings[name] = process.binding(name);
    return bindings[name];
  } finally {
    Reflect.set(process, 'noDeprecation', noDeprecation);
  }
}

/** Calls back once the running code has paused, as Node would. Fake timers cannot hold it up. */
export function callBackSoon(callback: AnyFunction): void {
  whenSettled(resolved(undefined), callback);
}
