import { lastName, type Node } from './ast';

/** Compilers rename a class `_Trouble`, `_Trouble2`, `Trouble_1` or `stdin_default` to refer to it. */
function withOriginalName(name: string): string[] {
  if (/^(default_\d+|\w*_default)$/.test(name)) return ['default'];
  const original = /^_([A-Za-z$]\w*?)\d?$|^(\w+)_\d+$/.exec(name);
  return original ? [name.replace(/^_/, ''), original[1] ?? original[2], name] : [name];
}

/** The names given to the value of `ancestors.at(-1)`'s child by the declarations and assignments round it. */
export function assignedNames(ancestors: readonly Node[]): string[] {
  const names: (string | undefined)[] = [];
  for (let index = ancestors.length - 1; index >= 0; index--) {
    const node = ancestors[index];
    if (node.type === 'AssignmentExpression') names.push(lastName(node.left));
    else if (node.type !== 'ParenthesizedExpression' && node.type !== 'SequenceExpression') {
      if (node.type === 'VariableDeclarator') names.push(lastName(node.id));
      if (node.type === 'Property' || node.type === 'PropertyDefinition') names.push(lastName(node.key));
      if (node.type === 'ExportDefaultDeclaration') names.push('default');
      break;
    }
  }
  return names.filter((name) => name !== undefined);
}

/** Every name that a test may know the class by, the likeliest first. */
export function knownAs(names: readonly (string | undefined)[]): string[] {
  return [...new Set(names.flatMap((name) => (name === undefined ? [] : withOriginalName(name))))];
}
