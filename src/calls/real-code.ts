import { internally } from '../base/activity';
import { tagOf } from '../base/reflection';
import type { Double, Member } from './double';
import { missingFieldHint, noRealMethod } from './messages';

const USES_A_MISSING_VALUE =
  /^Cannot (read|set|destructure) propert|is not (a function|iterable|a constructor)|^Cannot (convert undefined|use 'in')/;
const NEEDS_A_REAL_INSTANCE =
  /private (member|field|method)|^Receiver must be|incompatible receiver|^this is not a|^Value of "this"/;

function addHint(error: unknown, double: Double): void {
  if (tagOf(error) !== 'Error' || (error as Error).name !== 'TypeError') return;
  const { message, stack } = error as Error;
  const tripped =
    NEEDS_A_REAL_INSTANCE.test(message) || (double.missingKey !== undefined && USES_A_MISSING_VALUE.test(message));
  if (!tripped || message.includes('constructorArgs')) return;
  const hinted = `${message}\n${missingFieldHint(double.name, double.missingKey)}`;
  Reflect.set(error as Error, 'message', hinted);
  Reflect.set(
    error as Error,
    'stack',
    stack?.replace(message, () => hinted),
  );
}

export function runRealCode(member: Member, self: unknown, args: unknown[]): unknown {
  const { real, double } = member;
  if (real === undefined) throw internally(() => noRealMethod(member.name));
  double.ranRealCode = true;
  if (!double.unconstructed) return real(self, args);
  const outerMissingKey = double.missingKey;
  double.missingKey = undefined;
  try {
    return real(self, args);
  } catch (error) {
    internally(() => addHint(error, double));
    throw error;
  } finally {
    double.missingKey ??= outerMissingKey;
  }
}
