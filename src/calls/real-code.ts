import { internally } from '../base/activity';
import type { Key } from '../base/builtins';
import { tagOf } from '../base/reflection';
import type { Member, RealCode } from './double';
import { missingFieldHint, noRealMethod } from './messages';

const USES_A_MISSING_VALUE =
  /^Cannot (read|set|destructure) propert|is not (a function|iterable|a constructor)|^Cannot (convert undefined|use 'in')/;
const NEEDS_A_REAL_INSTANCE =
  /private (member|field|method)|^Receiver must be|incompatible receiver|^this is not a|^Value of "this"/;

function addHint(error: unknown, name: string, missingKey: Key | undefined): void {
  if (tagOf(error) !== 'Error' || (error as Error).name !== 'TypeError') return;
  const { message, stack } = error as Error;
  const tripped =
    NEEDS_A_REAL_INSTANCE.test(message) || (missingKey !== undefined && USES_A_MISSING_VALUE.test(message));
  if (!tripped || message.includes('constructorArgs')) return;
  const hinted = `${message}\n${missingFieldHint(name, missingKey)}`;
  Reflect.set(error as Error, 'message', hinted);
  Reflect.set(
    error as Error,
    'stack',
    stack?.replace(message, () => hinted),
  );
}

export function runRealCode(member: Member, real: RealCode | undefined, self: unknown, args: unknown[]): unknown {
  const { open } = member.double;
  if (real === undefined) throw internally(() => noRealMethod(member.name));
  if (open) open.ranRealCode = true;
  if (!open?.unconstructed) return real(self, args);
  const outerMissingKey = open.missingKey;
  open.missingKey = undefined;
  try {
    return real(self, args);
  } catch (error) {
    internally(() => addHint(error, member.double.name, open.missingKey));
    throw error;
  } finally {
    open.missingKey ??= outerMissingKey;
  }
}
