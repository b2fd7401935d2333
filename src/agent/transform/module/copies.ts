// `const { limit } = require('./config')` is how CommonJS imports a name. The copy has to follow when that is replaced.
import { HOOKS } from '../../../replace/runtime/marks';
import type { Outline } from '../../../replace/runtime/top-level';
import { kindOfLoad } from '../analysis/bindings';
import type { Context } from '../analysis/context';
import { namesImport } from '../analysis/references';
import { engineName, naming } from '../rules/engine-names';
import { endOf, keyName, lastName, lastOf, type Node, type NodeOf } from '../syntax/ast';
import { helperName } from '../syntax/shapes';
import { declarationOf } from './shapes';

/** The variable in which a module keeps what the runtime knows of it. */
export const TOP = `${HOOKS}$top`;

const WILDCARD_HELPER = /^(__importStar|_interop_?[rR]equire_?[wW]ildcard\d*)$/;

/** Notes, as the module runs, which object each such variable is copied from. */
export function hookCopies(statements: readonly Node[], context: Context): Pick<Outline, 'copies' | 'namespaces'> {
  const { edits } = context;
  const copies: [string, string, number][] = [];
  const namespaces: string[] = [];

  function hookDeclarator({ id, init }: NodeOf<'VariableDeclarator'>, statement: Node): void {
    if (!init) return;
    const value = lastOf(init);
    const index = copies.length;
    const [before, after] = [`${HOOKS}.copiedFrom(`, `,${TOP},${index})`];
    if (id.type === 'Identifier') {
      if (value.type === 'CallExpression' && WILDCARD_HELPER.test(helperName(value))) namespaces.push(id.name);
      // Under another name, as in `const realRead = require('fs').read`, it is meant to stay what it is.
      if (value.type !== 'MemberExpression' || lastName(value) !== id.name || !isLoad(value.object)) return;
      edits.wrap(value.object, before, after);
      copies.push([id.name, id.name, index]);
      return;
    }
    if (isLoad(value)) edits.wrap(value, naming(engineName(value)) + before, `${after})`);
    else if (isImport(value, context))
      edits.close(endOf(statement), `;${before}${engineName(value)}${after};`).hiddenFrom = 0;
    else return;
    for (const [variable, key] of keysTakenBy(id)) copies.push([variable, key, index]);
  }

  for (const statement of statements) {
    const node = declarationOf(statement);
    if (node.type === 'VariableDeclaration') for (const one of node.declarations) hookDeclarator(one, statement);
  }
  return { copies, namespaces };
}

/** A module, rather than a part of one. */
function isLoad(node: Node): boolean {
  return node.type !== 'MemberExpression' && kindOfLoad(node) === 'imported';
}

/** An imported name, which can be read once more with no effect. A compiler writes a default import as `a_1.default`. */
function isImport(node: Node, context: Context): boolean {
  const root = node.type === 'MemberExpression' && lastName(node) === 'default' ? node.object : node;
  return root.type === 'Identifier' && namesImport(root.name, context);
}

function keysTakenBy(pattern: Node): [variable: string, key: string][] {
  if (pattern.type !== 'ObjectPattern') return [];
  return pattern.properties.flatMap((property): [string, string][] => {
    if (property.type !== 'Property' || property.computed) return [];
    const target = property.value.type === 'AssignmentPattern' ? property.value.left : property.value;
    const key = keyName(property.key);
    return target.type === 'Identifier' && key !== undefined ? [[target.name, key]] : [];
  });
}
