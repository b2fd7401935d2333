import type { Node } from './ast';

type Visit = (node: Node) => void;

/** The nodes that have no child with code in it. */
type WithoutCode =
  | `${'Private' | 'JSX' | ''}Identifier`
  | `${'Break' | 'Continue' | 'Debugger' | 'Empty'}Statement`
  | `Import${'Declaration' | 'Attribute' | 'Specifier' | 'DefaultSpecifier' | 'NamespaceSpecifier' | ''}`
  | `Export${'AllDeclaration' | 'Specifier'}`
  | `JSX${`${'Opening' | 'Closing'}${'Element' | 'Fragment'}` | `${'Empty' | 'Member'}Expression` | 'NamespacedName' | 'Text'}`
  | ('Literal' | 'TemplateElement' | 'ThisExpression' | 'Super' | 'MetaProperty' | 'Decorator');

function each(nodes: readonly (Node | null)[], visit: Visit): void {
  for (const node of nodes) if (node) visit(node);
}

function some(visit: Visit, first?: Node | null, second?: Node | null, third?: Node | null): void {
  if (first) visit(first);
  if (second) visit(second);
  if (third) visit(third);
}

/**
 * Visits the children that hold code. An identifier that is only a name (a key, a label, a function's own name) is left
 * out, and so are decorators, whose grammar has no room for a hook.
 */
export function eachChild(node: Node, visit: Visit): void {
  switch (node.type) {
    case 'MemberExpression':
      some(visit, node.object, node.computed ? node.property : null);
      break;
    case 'CallExpression':
    case 'NewExpression':
      visit(node.callee);
      each(node.arguments, visit);
      break;
    case 'BinaryExpression':
    case 'LogicalExpression':
    case 'AssignmentExpression':
    case 'AssignmentPattern':
      some(visit, node.left, node.right);
      break;
    case 'ExpressionStatement':
    case 'ParenthesizedExpression':
    case 'ChainExpression':
    case 'JSXExpressionContainer':
    case 'JSXSpreadChild':
      visit(node.expression);
      break;
    case 'Program':
    case 'BlockStatement':
    case 'StaticBlock':
    case 'ClassBody':
      each(node.body, visit);
      break;
    case 'ReturnStatement':
    case 'UnaryExpression':
    case 'UpdateExpression':
    case 'ThrowStatement':
    case 'AwaitExpression':
    case 'YieldExpression':
    case 'SpreadElement':
    case 'RestElement':
    case 'JSXSpreadAttribute':
      some(visit, node.argument);
      break;
    case 'IfStatement':
    case 'ConditionalExpression':
      some(visit, node.test, node.consequent, node.alternate);
      break;
    case 'VariableDeclaration':
      each(node.declarations, visit);
      break;
    case 'VariableDeclarator':
      some(visit, node.id.type === 'Identifier' ? null : node.id, node.init);
      break;
    case 'Property':
    case 'MethodDefinition':
    case 'PropertyDefinition':
    case 'AccessorProperty':
      some(visit, node.computed ? node.key : null, node.value);
      break;
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      each(node.params, visit);
      some(visit, node.body);
      break;
    case 'ObjectExpression':
    case 'ObjectPattern':
      each(node.properties, visit);
      break;
    case 'ArrayExpression':
    case 'ArrayPattern':
      each(node.elements, visit);
      break;
    case 'TemplateLiteral':
    case 'SequenceExpression':
      each(node.expressions, visit);
      break;
    case 'SwitchStatement':
      visit(node.discriminant);
      each(node.cases, visit);
      break;
    case 'SwitchCase':
      some(visit, node.test);
      each(node.consequent, visit);
      break;
    case 'ForStatement':
      each([node.init, node.test, node.update, node.body], visit);
      break;
    case 'ForInStatement':
    case 'ForOfStatement':
      some(visit, node.left, node.right, node.body);
      break;
    case 'WhileStatement':
    case 'DoWhileStatement':
      some(visit, node.test, node.body);
      break;
    case 'TryStatement':
      some(visit, node.block, node.handler, node.finalizer);
      break;
    case 'CatchClause':
      some(visit, node.param, node.body);
      break;
    case 'LabeledStatement':
      visit(node.body);
      break;
    case 'WithStatement':
      some(visit, node.object, node.body);
      break;
    case 'ClassDeclaration':
    case 'ClassExpression':
      some(visit, node.superClass, node.body);
      break;
    case 'TaggedTemplateExpression':
      some(visit, node.tag, node.quasi);
      break;
    case 'ImportExpression':
      some(visit, node.source, node.options);
      break;
    case 'ExportNamedDeclaration':
      some(visit, node.declaration);
      for (const specifier of node.specifiers) visit(specifier.local);
      break;
    case 'ExportDefaultDeclaration':
      visit(node.declaration);
      break;
    case 'JSXElement':
      each([...node.openingElement.attributes, ...node.children], visit);
      break;
    case 'JSXFragment':
      each(node.children, visit);
      break;
    case 'JSXAttribute':
      some(visit, node.value);
      break;
    default:
      // A kind of node that a newer parser adds does not compile until it is listed.
      node.type satisfies WithoutCode;
  }
}
