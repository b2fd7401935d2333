// Under deep answers, doubles descend from one another. A described chain can stand for many real ones.
import { hiddenField } from '../base/hidden-field';
import type { Bindings } from '../matchers/rules';
import type { DeepResult, Double, Member } from './double';

/** The member that gave `double`: as a property chain, or as the result of a call. */
export function giverOf({ role }: Double): Member | undefined {
  return role.kind === 'property' || role.kind === 'result' ? role.giver : undefined;
}

/** The call that gave `double`, if a call did. */
export function originOf({ role }: Double): DeepResult | undefined {
  return role.kind === 'result' ? role : undefined;
}

export function ancestorOf(double: Double): Double {
  const giver = giverOf(double);
  return giver === undefined ? double : ancestorOf(giver.double);
}

/** Whether a call described on `described` can mean one made on `other`. */
export function represents(described: Double, other: Double, bindings?: Bindings): boolean {
  if (described === other) return true;
  const giver = giverOf(described);
  if (giver === undefined) return (bindings?.get(described) ?? described.standsFor)?.has(other.value) === true;
  const otherGiver = giverOf(other);
  if (giver.key !== otherGiver?.key || giver.kind !== otherGiver.kind) return false;
  const [wanted, actual] = [originOf(described)?.args, originOf(other)?.args];
  const sameLink = wanted && actual ? wanted.boundTo(bindings).match(actual.expected) !== undefined : wanted === actual;
  return sameLink && represents(giver.double, otherGiver.double, bindings);
}

const stubbedChains = hiddenField<Set<Double>>();

/** The described chains that have stubs, for all who descend from one mock or from one construction. */
export function stubbedChainsOf(double: Double): Set<Double> {
  const ancestor = ancestorOf(double);
  const keeper = ancestor.template ?? ancestor;
  if (stubbedChains.get(keeper) === undefined) stubbedChains.set(keeper, new Set());
  return stubbedChains.get(keeper) as Set<Double>;
}

/** The described chains whose stubs serve `double`. */
export function chainsServing(double: Double): Double[] {
  return double.isDescription ? [] : [...stubbedChainsOf(double)].filter((chain) => represents(chain, double));
}
