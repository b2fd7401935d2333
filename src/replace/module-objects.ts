// Tells the objects that hold a module's exports from ordinary ones.
import { getOwnPropertyDescriptor, isObject, nodeModule } from '../base/builtins';
import { tagOf } from '../base/reflection';

/** A module namespace, or what a compiler makes in its place. esbuild copies `__esModule` as a getter. */
export function isModule(value: object): boolean {
  const mark = getOwnPropertyDescriptor(value, '__esModule');
  return tagOf(value) === 'Module' || mark?.value === true || mark?.get !== undefined || isCopyOfModule(value);
}

/** For `import * as` of CommonJS, compilers make a copy, and changing that would reach no other importer. */
export function isCopyOfModule(value: object): boolean {
  const exported = getOwnPropertyDescriptor(value, 'default')?.value;
  if (!isObject(exported) || exported === value) return false;
  const names = Object.keys(value).filter((name) => name !== 'default');
  return names.length > 0 && names.every((name) => name in exported);
}

/** The name of the Node built-in whose exports, or a namespace of them, `value` is. It loads none. */
export function builtInModuleName(value: object): string | undefined {
  const exported = getOwnPropertyDescriptor(value, 'default')?.value;
  // Jest's copy of `process` has the list as it was when the test file began.
  const loaded = nodeModule<{ moduleLoadList: string[] }>('node:process')?.moduleLoadList ?? [];
  const names = loaded.flatMap((entry) => /^NativeModule ((?!internal|_)[\w/]+)$/.exec(entry)?.[1] ?? []);
  return names.find((name) => [value, exported ?? value].includes(nodeModule(`node:${name}`)));
}
