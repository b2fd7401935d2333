import type { Location } from '../base/location';
import { ArgumentPattern } from '../matchers/argument-pattern';
import type { Capture } from '../matchers/captures';
import type { Bindings } from '../matchers/rules';
import type { Call, Double, Member } from './double';
import { represents } from './lineage';

/** The arguments that a call is matched and shown with. */
export function argumentsOf(call: Call): unknown[] {
  return call.site.snapshot ?? call.args;
}

/** A call as a test describes it. */
export class CallPattern {
  readonly args: ArgumentPattern;

  constructor(
    readonly member: Member,
    args: readonly unknown[] | ArgumentPattern,
    readonly location?: Location,
    private readonly bindings?: Bindings,
  ) {
    this.args = args instanceof ArgumentPattern ? args : new ArgumentPattern(args);
  }

  /** The same pattern, in which each `new` of a block stands for the instances that `bindings` give it. */
  boundTo(bindings: Bindings): CallPattern {
    return new CallPattern(this.member, this.args.boundTo(bindings), this.location, bindings);
  }

  /** What `anyInstance`, or a `new` of a block, stands for in this pattern. */
  instancesOf(double: Double): ReadonlySet<unknown> | undefined {
    return this.bindings?.get(double) ?? double.standsFor;
  }

  /** Whether `other` is the member described, on a receiver that the description stands for. */
  covers(other: Member): boolean {
    const { member } = this;
    if (other === member) return true;
    return (
      other.key === member.key && other.kind === member.kind && represents(member.double, other.double, this.bindings)
    );
  }

  /** What captors would take from the call, or nothing if it does not match. */
  match(call: Call): readonly Capture[] | undefined {
    return this.covers(call.site.member) ? this.args.match(argumentsOf(call)) : undefined;
  }

  matches(call: Call): boolean {
    return this.match(call) !== undefined;
  }
}
