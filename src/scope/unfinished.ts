import { activity } from '../base/activity';
import { captureLocation, type Location } from '../base/location';
import type { EndCheck, Scope } from './scope';

/** The root scope is never checked, so it would never show one. */
export function notesLocations(scope: Scope): boolean {
  return !scope.isRoot && scope.settings.locations;
}

/** The first half of a statement, such as `verify(x)`. Its scope fails unless the second half follows. */
export class Unfinished implements EndCheck {
  finished = false;
  private readonly location: Location | undefined;

  constructor(
    scope: Scope,
    private readonly complaint: (location: Location) => Error,
    location?: Location,
  ) {
    this.location = location ?? (notesLocations(scope) ? captureLocation(activity.boundary, 1) : undefined);
    scope.checkAtEnd(this);
  }

  failure(): Error | undefined {
    return this.finished ? undefined : this.complaint(this.location ?? {});
  }
}
