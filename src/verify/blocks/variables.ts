// The `new` lines of a block, and the instances that each can stand for.
import { entryOf } from '../../base/lists';
import type { Call, Double } from '../../calls/double';
import type { Line } from './line';
import { matchLines } from './matching';

export interface Variable {
  readonly line: Line;
  readonly instance: Double;
}

export function standFor({ instance }: Variable, values: Iterable<unknown>): void {
  Object.assign(instance.role, { instances: new Set(values) });
}

/** Gives each `new` the first instance with its arguments that is still free, which is right for most blocks. */
export function bindInTurn(variables: readonly Variable[], calls: readonly Call[]): void {
  const matches = matchLines(
    variables.map(({ line }) => ({ ...line, instance: undefined })),
    calls,
  );
  const queues = new Map<readonly number[], number[]>();
  const used = new Set<unknown>();
  variables.forEach((variable, index) => {
    const queue = entryOf(queues, matches[index], () => matches[index].filter((at) => calls[at].returned).reverse());
    let at = queue.pop();
    while (at !== undefined && used.has(calls[at].outcome)) at = queue.pop();
    standFor(variable, at === undefined ? [] : [calls[at].outcome]);
    if (at !== undefined) used.add(calls[at].outcome);
  });
}

export function standForAll(variables: readonly Variable[], calls: readonly Call[]): void {
  const constructed = calls.filter((call) => call.site.member.kind === 'new' && call.returned);
  const all = new Set(constructed.map((call) => call.outcome));
  for (const { instance } of variables) Object.assign(instance.role, { instances: all });
}

/** For each `new`, the instances with its arguments that also got the calls which the block makes on it. */
export function candidatesOf(
  variables: readonly Variable[],
  lines: readonly Line[],
  calls: readonly Call[],
): unknown[][] {
  const matches = matchLines(lines, calls);
  const needs = new Map<Double, Map<readonly number[], number>>(variables.map(({ instance }) => [instance, new Map()]));
  lines.forEach((line, index) => {
    const need = needs.get(line.instance ?? line.pattern.member.double.root);
    if (line.min > 0) need?.set(matches[index], (need.get(matches[index]) ?? 0) + line.min);
  });
  const known = new Map<readonly number[], Map<unknown, number>>();
  const countsOf = (matching: readonly number[]) =>
    entryOf(known, matching, () => countByInstance(matching.map((at) => calls[at])));
  return variables.map(({ instance }) => {
    const wants = [...(needs.get(instance) ?? [])].sort(([one], [other]) => one.length - other.length);
    const hasAll = (value: unknown): boolean =>
      wants.every(([matching, min]) => (countsOf(matching).get(value) ?? 0) >= min);
    return [...countsOf(wants[0][0]).keys()].filter(hasAll);
  });
}

function countByInstance(calls: readonly Call[]): Map<unknown, number> {
  const counts = new Map<unknown, number>();
  for (const { site, outcome } of calls) {
    const instance = site.member.kind === 'new' ? outcome : site.member.double.root.value;
    counts.set(instance, (counts.get(instance) ?? 0) + 1);
  }
  return counts;
}
