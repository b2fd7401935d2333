// `db.commit;` in a block is no line, so the block would pass whether or not `commit` was called.
import { standIns } from '../../base/stand-in';
import { Member } from '../../calls/double';
import { giverOf } from '../../calls/lineage';
import type { CallPattern } from '../../calls/pattern';
import { valuesWithin } from '../../matchers/misplaced';

/** The methods that a block has named, and has then neither called nor passed as an argument. */
export class UncalledMethods {
  private readonly counts = new Map<Member, number>();
  private last: Member | undefined;

  get first(): Member | undefined {
    return [...this.counts.keys()][0];
  }

  named(method: Member): void {
    // `if (db.commit) db.commit()` names it twice for one call.
    if (method === this.last) return;
    this.last = method;
    this.counts.set(method, (this.counts.get(method) ?? 0) + 1);
    this.useLinkTo(method);
  }

  usedBy({ member, args }: CallPattern): void {
    this.last = undefined;
    this.use(member);
    this.useLinkTo(member);
    if (this.counts.size === 0) return;
    for (const value of valuesWithin(args.expected)) {
      const passed = standIns.get(value);
      if (passed instanceof Member) this.counts.delete(passed);
    }
  }

  /** On a deep mock, the `user` of `db.user.find(1)` only leads to the method. */
  private useLinkTo({ double }: Member): void {
    if (double.role.kind === 'property') this.counts.delete(giverOf(double) as Member);
  }

  private use(method: Member): void {
    const count = this.counts.get(method) ?? 0;
    if (count > 1) this.counts.set(method, count - 1);
    else this.counts.delete(method);
  }
}
