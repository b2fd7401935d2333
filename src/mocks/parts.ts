// The objects that a target holds and that are mocked with it, such as `fs.promises`.
import { isObject } from '../base/builtins';
import { hiddenField } from '../base/hidden-field';
import type { Double } from '../calls/double';
import { builtInModuleName } from '../replace/module-objects';
import type { TargetProperty } from './target-members';

/** Node's promise functions are built on its callback ones, and would wait for ever on those mocks. */
export function partsOf(target: object, properties: readonly TargetProperty[]): TargetProperty[] {
  if (!properties.some(({ key }) => key === 'promises') || builtInModuleName(target) === undefined) return [];
  return [{ key: 'promises', value: Reflect.get(target, 'promises') }].filter(({ value }) => isObject(value));
}

/** On a double that nobody asked for by name: tells its whole of the double that takes its place. */
export const implicitParts = hiddenField<(successor: Double) => void>();
