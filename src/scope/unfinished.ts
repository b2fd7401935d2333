import { activity } from '../base/activity';
import { captureLocation, type Location } from '../base/location';
import type { Obligation, Scope } from './scope';

/** The first half of a statement, such as `verify(x)`. Its scope fails unless the second half follows. */
export class Unfinished implements Obligation {
  finished = false;
  private readonly location: Location | undefined;

  constructor(
    scope: Scope,
    private readonly complaint: (location: Location) => Error,
    location?: Location,
  ) {
    this.location =
      location ?? (scope.isRoot || !scope.settings.locations ? undefined : captureLocation(activity.boundary, 1));
    scope.oblige(this);
  }

  breach(): Error | undefined {
    return this.finished ? undefined : this.complaint(this.location ?? {});
  }
}
