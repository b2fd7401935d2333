// V8 writes "mail.send is not a function" by printing the failed expression, and would print the hooks in it.
import { HOOKS } from '../../../replace/runtime/marks';
import type { Context } from '../analysis/context';
import { quote } from '../output/edits';
import { calleeOf, type Node } from '../syntax/ast';
import { eachChild } from '../syntax/children';

const UNNAMED = '(intermediate value)';

/** An expression as V8 writes it in an error message. */
export function engineName(node: Node): string {
  switch (node.type) {
    case 'Identifier':
      return node.name;
    case 'PrivateIdentifier':
      return `#${node.name}`;
    case 'ThisExpression':
      return 'this';
    case 'Literal':
      return typeof node.value === 'string' ? `"${node.value}"` : String(node.value);
    case 'ParenthesizedExpression':
      return engineName(node.expression);
    case 'MemberExpression': {
      const { object, property, computed, optional } = node;
      const text = property.type === 'Literal' && typeof property.value === 'string' ? property.value : undefined;
      if (computed && text === undefined)
        return `${engineName(object)}${optional ? '?.' : ''}[${engineName(property)}]`;
      return `${engineName(object)}${optional ? '?.' : '.'}${text ?? engineName(property)}`;
    }
    case 'CallExpression':
    case 'TaggedTemplateExpression':
      return `${engineName(calleeOf(node))}(...)`;
    case 'SequenceExpression':
      return `(${node.expressions.map(engineName).join(' , ')})`;
    case 'BinaryExpression':
    case 'LogicalExpression':
      return `(${engineName(node.left)} ${node.operator} ${engineName(node.right)})`;
    case 'AssignmentExpression':
      return engineName(node.left);
    case 'ConditionalExpression':
      return UNNAMED.repeat(3);
    default:
      return UNNAMED;
  }
}

/** Notes the calls that V8 would print if it printed `node`. */
export function markQuoted(node: Node, context: Context): void {
  switch (node.type) {
    case 'CallExpression':
    case 'TaggedTemplateExpression':
      context.quoted.add(node);
      break;
    case 'MemberExpression':
    case 'ParenthesizedExpression':
    case 'ChainExpression':
    case 'SequenceExpression':
    case 'BinaryExpression':
    case 'LogicalExpression':
    case 'UnaryExpression':
    case 'ArrayExpression':
    case 'SpreadElement':
    case 'TemplateLiteral':
      eachChild(node, (child) => markQuoted(child, context));
      break;
  }
}

/** The start of an assignment, to be ended with `)`. V8 prints an assignment as its target, which here ends in `name`. */
export function naming(name: string): string {
  return `(${HOOKS}.named[${quote(name)}]=`;
}
