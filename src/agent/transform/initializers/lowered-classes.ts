import type { Context } from '../analysis/context';
import { lastName, lastOf, type Node, withoutParentheses } from '../syntax/ast';
import { assignedNames, knownAs } from '../syntax/class-names';
import { bodyOfImmediateCall, helperName } from '../syntax/shapes';
import type { Owner } from './holding';

/** A class that lowered initializers may follow. */
export interface Definition extends Owner {
  /** The variables that hold it. */
  readonly variables: string[];
}

/** The class that this statement, or this part of a comma expression, defines. `siblings` is the list that it is in. */
export function definitionOf(node: Node, siblings: readonly Node[], context: Context): Definition | undefined {
  switch (node.type) {
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return node.declaration ? definitionOf(node.declaration, siblings, context) : undefined;
    case 'ClassDeclaration':
      return node.id ? define(node, [node.id.name], []) : undefined;
    case 'FunctionDeclaration': {
      // For ES5, tsc writes `(function () { function X() {} …; return X; })()`.
      const last = siblings[siblings.length - 1];
      const isReturned = last.type === 'ReturnStatement' && last.argument && lastName(last.argument) === node.id?.name;
      if (!isReturned || !node.id) return undefined;
      const outerNames = assignedNames(
        context.ancestors.slice(
          0,
          context.ancestors.findLastIndex(({ type }) => type === 'CallExpression'),
        ),
      );
      return define(node, [node.id.name], outerNames);
    }
    case 'VariableDeclaration': {
      const { id, init } = node.declarations[node.declarations.length - 1];
      return init && id.type === 'Identifier' ? assigned(init, [id.name], [], context) : undefined;
    }
    case 'ExpressionStatement':
      return node.expression.type === 'AssignmentExpression' ? assigned(node.expression, [], [], context) : undefined;
    case 'AssignmentExpression':
      return assigned(node, [], assignedNames(context.ancestors), context);
    default:
      return undefined;
  }
}

function assigned(value: Node, variables: string[], otherNames: string[], context: Context): Definition | undefined {
  const node = withoutParentheses(value);
  if (node.type === 'AssignmentExpression') {
    const { left, right } = node;
    if (left.type === 'Identifier') return assigned(right, [...variables, left.name], otherNames, context);
    return assigned(right, variables, [...otherNames, lastName(left) ?? 'default'], context);
  }
  // Vite gives a class its name by `{ default: class {} }.default`.
  const naming =
    node.type === 'MemberExpression' && node.object.type === 'ObjectExpression' && node.object.properties[0];
  if (naming && naming.type === 'Property') {
    return assigned(naming.value, variables, [...otherNames, lastName(node) ?? 'default'], context);
  }
  if (variables.length === 0) return undefined;
  const name = node.type === 'ClassExpression' ? (node.id?.name ?? '') : functionClassName(node);
  if (name === undefined) return undefined;
  const definition = define(node, variables, name ? [name, ...otherNames] : otherNames);
  const isClass = node.type === 'ClassExpression' || context.origins.classOf(definition) !== undefined;
  return isClass ? definition : undefined;
}

/** The name of the function that Babel or swc may have made of a class, for ES5. */
function functionClassName(node: Node): string | undefined {
  if (node.type === 'FunctionExpression') return node.id?.name;
  if (node.type !== 'CallExpression') return undefined;
  if (/^_create_?[cC]lass\d*$/.test(helperName(node)))
    return node.arguments[0] && functionClassName(lastOf(node.arguments[0]));
  return bodyOfImmediateCall(node)?.find((statement) => statement.type === 'FunctionDeclaration')?.id?.name;
}

function define(node: Node, variables: string[], otherNames: string[]): Definition {
  return { node, reference: variables[0], variables, names: knownAs([...variables, ...otherNames]) };
}
