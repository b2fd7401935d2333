// The two halves of `verify(double).member(args)`.
import type { Location } from '../base/location';
import type { Member } from '../calls/double';
import { withdrawChainTo } from '../calls/links';
import type { Subject } from '../calls/lookup';
import { progress } from '../calls/progress';
import { describerOf, type Listener } from '../mocks/describer';
import { currentScope } from '../scope/context';
import { Unfinished } from '../scope/unfinished';
import { unfinishedVerify } from './messages';

type CallCheck = (member: Member, args: unknown[]) => void;

class Verification extends Unfinished implements Listener {
  readonly stubs = false;

  constructor(
    subject: Subject,
    private readonly check: CallCheck,
    location: Location | undefined,
  ) {
    super(currentScope(), (where) => unfinishedVerify(subject.name, where), location);
  }

  described(member: Member, args: unknown[]): void {
    this.finished = true;
    progress.endStatement();
    this.check(member, args);
  }

  abandoned(): void {
    this.finished = true;
  }
}

/** Gives what the user writes the wanted call on. `check` gets that call. */
export function awaitCall(subject: Subject, check: CallCheck, location?: Location): never {
  withdrawChainTo(subject);
  return describerOf(subject, new Verification(subject, check, location));
}
