import { HOOKS } from '../../../replace/runtime/marks';
import { kindOfLoad } from '../analysis/bindings';
import type { Context } from '../analysis/context';
import { isFunction, type Node, type NodeOf, withoutParentheses } from '../syntax/ast';
import { assignedNames } from '../syntax/class-names';
import { helperName } from '../syntax/shapes';
import { newId } from './guard';
import { repeaterOf } from './reach';

function keepsResult(parent: Node | undefined, node: Node): boolean {
  if (parent?.type === 'VariableDeclarator') return parent.id.type === 'Identifier';
  if (parent?.type === 'AssignmentExpression') return parent.right === node && !parent.left.type.endsWith('Pattern');
  return parent?.type === 'ExportDefaultDeclaration' || (parent?.type === 'Property' && parent.value === node);
}

/** `const pool = new Pool()` at the top level becomes `const pool = made(new Pool(), key)`. */
export function noteMadeValue(node: NodeOf<'CallExpression' | 'NewExpression'>, context: Context): void {
  const { ancestors, edits, fileKey } = context;
  if (!keepsResult(ancestors.at(-1), node) || repeaterOf(node, ancestors) >= 0 || kindOfLoad(node)) return;
  // What a compiler's helper gives is a definition or a module, and has its own ways to its copies.
  if (node.type === 'CallExpression' && (isFunction(withoutParentheses(node.callee)) || /^__/.test(helperName(node))))
    return;
  edits.wrap(node, `${HOOKS}.made(`, `,"${fileKey} ${newId(assignedNames(ancestors)[0], '=', context)}")`);
}
