import { type PrivateMethod, writePrivateMethods } from '../../../replace/runtime/marks';
import type { Context, PrivateNames } from '../analysis/context';
import { endOf, type NodeOf, startOf } from '../syntax/ast';

/** Gives each private method of a class an id, and lists them at the end of its body. */
export function declarePrivateNames(body: NodeOf<'ClassBody'>, { edits, fileKey }: Context): PrivateNames {
  const names: PrivateNames = new Map();
  const methods: PrivateMethod[] = [];
  const classId = `${fileKey}:${startOf(body)}`;
  for (const member of body.body) {
    if (!('key' in member) || member.key?.type !== 'PrivateIdentifier') continue;
    const { name } = member.key;
    names.set(name, undefined);
    if (member.type !== 'MethodDefinition' || member.kind !== 'method') continue;
    names.set(name, `${classId}#${name}`);
    methods.push({ name: `#${name}`, isStatic: member.static });
  }
  if (methods.length > 0) edits.close(endOf(body) - 1, writePrivateMethods(classId, methods));
  return names;
}
