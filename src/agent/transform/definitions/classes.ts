// A guard at the top of a constructor diverts a `new` or a `super()` from any caller, instrumented or not.
import type { Context } from '../analysis/context';
import { isCarrier } from '../initializers/carrier';
import { type ClassNode, endOf, keyName, startOf } from '../syntax/ast';
import { assignedNames } from '../syntax/class-names';
import { addToBody } from './bodies';
import { literalFieldsOf } from './fields';
import { Guard } from './guard';
import { skipDefaults } from './parameters';
import { repeaterOf } from './reach';

const ABOUT = 'void 0,0,new.target';

export function guardClass(node: ClassNode, context: Context): void {
  if (isCarrier(node)) return;
  const { ancestors, edits } = context;
  const { body, superClass } = node;
  const guard = new Guard(node.id?.name ?? assignedNames(ancestors)[0], context);
  const comment = guard.comment({
    kind: superClass ? 'subclass' : 'class',
    isMadeOnce: repeaterOf(node, ancestors) < 0,
    tellsReceiver: false,
    literalFields: literalFieldsOf(node, context),
  });
  edits.close(endOf(body) - 1, comment);

  // `divert` gives nothing where a blank instance is wanted. A subclass gets its `#private` names only by `super()`.
  const statement = guard.statement(ABOUT, 'arguments', (result) => (superClass ? `${result}??super()` : result));
  let hasConstructor = false;
  for (const member of body.body) {
    if (member.type === 'MethodDefinition' && member.kind === 'constructor' && member.value.body) {
      hasConstructor = true;
      skipDefaults(member.value, guard, ABOUT);
      addToBody(member.value.body, statement, '', context);
    } else if (member.type === 'PropertyDefinition' && !member.static && member.value) {
      const name = `${member.key.type === 'PrivateIdentifier' ? '#' : ''}${keyName(member.key)}`;
      guard.skipField(member.value, member.computed ? undefined : name);
    }
  }
  if (hasConstructor) return;
  const added = edits.close(startOf(body) + 1, `constructor(){${statement}${superClass ? 'super(...arguments)' : ''}}`);
  // That is where the engine puts the frame of a constructor that is not written.
  Object.assign(added, { hiddenFrom: 0, frame: startOf(node) });
}
