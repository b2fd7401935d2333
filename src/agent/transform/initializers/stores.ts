import type { Context } from '../analysis/context';
import { lastName, type Node, type NodeOf, stringOf } from '../syntax/ast';
import { helperName } from '../syntax/shapes';
import { assignmentTo, repeatable } from './holding';

/** Code that a compiler may have made of a static field. */
export interface Store {
  /** The text of what gets the field. A private field kept in a variable has none. */
  readonly receiver: string | undefined;
  /** The name of a public field. */
  readonly key?: string;
  readonly value: Node;
  /** The code that stores `$value` there later. */
  readonly assignment: string;
  /** Whether only a compiler writes this shape. */
  readonly isCompiled: boolean;
}

const DEFINES_PUBLIC = /^(__publicField|_define_?[pP]roperty)\d*$/;
const DEFINES_PRIVATE = /^(__privateAdd|_classPrivateFieldInitSpec|_class_private_field_init)\d*$/;

/** The entry that holds the value in `{ writable: true, value: x }` or in Babel's `{ _: x }`. */
function slotOf(node: Node | null | undefined): { key: string; value: Node } | undefined {
  const last = node?.type === 'ObjectExpression' ? node.properties.at(-1) : undefined;
  const key = last?.type === 'Property' ? lastName(last.key) : undefined;
  return last?.type === 'Property' && (key === 'value' || key === '_') ? { key, value: last.value } : undefined;
}

function privateStore(variable: Node, descriptor: Node | null): Store | undefined {
  const slot = slotOf(descriptor);
  if (slot === undefined || variable.type !== 'Identifier' || !variable.name.startsWith('_')) return undefined;
  return {
    receiver: undefined,
    value: slot.value,
    assignment: `${variable.name}.${slot.key}=$value`,
    isCompiled: true,
  };
}

function storeByCall(call: NodeOf<'CallExpression'>, context: Context): Store | undefined {
  const [target, key, last] = call.arguments;
  const receiver = target && repeatable(target, context);
  if (receiver === undefined || last === undefined) return undefined;
  const name = helperName(call);
  const slot = slotOf(last);
  if (DEFINES_PRIVATE.test(name)) {
    const map = repeatable(key, context);
    const assignment = slot ? `${map}.get(${receiver}).value=$value` : `${map}.set(${receiver},$value)`;
    return { receiver, value: slot?.value ?? last, assignment, isCompiled: true };
  }
  const isCompiled = DEFINES_PUBLIC.test(name);
  const value = isCompiled ? last : name === 'defineProperty' ? slot?.value : undefined;
  return (
    value && { receiver, key: stringOf(key), value, assignment: assignmentTo(receiver, key, true, context), isCompiled }
  );
}

export function storeOf(node: Node, context: Context): Store | undefined {
  if (node.type === 'VariableDeclarator') return privateStore(node.id, node.init);
  if (node.type === 'CallExpression') return storeByCall(node, context);
  if (node.type !== 'AssignmentExpression' || node.operator !== '=') return undefined;
  const { left, right } = node;
  if (left.type !== 'MemberExpression') return privateStore(left, right);
  if (left.object.type !== 'Identifier' && left.object.type !== 'ThisExpression') return undefined;
  const receiver = left.object.type === 'Identifier' ? left.object.name : 'this';
  const assignment = assignmentTo(receiver, left.property, left.computed, context);
  return { receiver, key: lastName(left), value: right, assignment, isCompiled: false };
}
