// Under deep answers, doubles descend from one another. A described chain can stand for many real ones.
import type { Double, Member } from './double';

/** The member that gave `double`: as a property chain, or as the result of a call. */
export function giverOf(double: Double): Member | undefined {
  return double.parent ?? double.origin?.member;
}

export function ancestorOf(double: Double): Double {
  const giver = giverOf(double);
  return giver === undefined ? double : ancestorOf(giver.double);
}

/** Whether a call described on `described` can mean one made on `other`. */
export function represents(described: Double, other: Double): boolean {
  if (described === other) return true;
  const giver = giverOf(described);
  if (giver === undefined) return described.standsFor?.has(other.value) === true;
  const otherGiver = giverOf(other);
  if (giver.key !== otherGiver?.key || giver.kind !== otherGiver.kind) return false;
  const [wanted, actual] = [described.origin?.args, other.origin?.args];
  const sameLink = wanted && actual ? wanted.match(actual.expected) !== undefined : wanted === actual;
  return sameLink && represents(giver.double, otherGiver.double);
}

/** The described chains that have stubs, for all who descend from one mock or from one construction. */
export function stubbedChainsOf(double: Double): Set<Double> {
  const ancestor = ancestorOf(double);
  const keeper = ancestor.template ?? ancestor;
  keeper.stubbedChains ??= new Set();
  return keeper.stubbedChains;
}

/** The described chains whose stubs serve `double`. */
export function chainsServing(double: Double): Double[] {
  return double.isDescription ? [] : [...stubbedChainsOf(double)].filter((chain) => represents(chain, double));
}
