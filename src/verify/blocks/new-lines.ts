// The `new` lines of a block, and the instances that each can stand for.
import { entryOf } from '../../base/lists';
import type { Call, Double } from '../../calls/double';
import type { Bindings } from '../../matchers/rules';
import type { Line } from '../line';
import { matchLines } from './matching';

export interface NewLine {
  readonly line: Line;
  readonly instance: Double;
}

/** Lets each `new` stand for the instances at its position in `instances`. */
export function bindingsOf(newLines: readonly NewLine[], instances: readonly Iterable<unknown>[]): Bindings {
  return new Map(newLines.map(({ instance }, index) => [instance, new Set(instances[index])]));
}

export function bound(lines: readonly Line[], bindings: Bindings): readonly Line[] {
  return bindings.size === 0 ? lines : lines.map((line) => ({ ...line, pattern: line.pattern.boundTo(bindings) }));
}

/** Gives each `new` the first instance with its arguments that is still free, which is right for most blocks. */
export function bindInTurn(newLines: readonly NewLine[], calls: readonly Call[]): Bindings {
  const matches = matchLines(
    newLines.map(({ line }) => ({ ...line, instance: undefined })),
    calls,
  );
  const queues = new Map<readonly number[], number[]>();
  const used = new Set<unknown>();
  const chosen = matches.map((matching) => {
    const queue = entryOf(queues, matching, () => matching.filter((at) => calls[at].returned).reverse());
    let at = queue.pop();
    while (at !== undefined && used.has(calls[at].outcome)) at = queue.pop();
    if (at === undefined) return [];
    used.add(calls[at].outcome);
    return [calls[at].outcome];
  });
  return bindingsOf(newLines, chosen);
}

/** All share one set, so that lines which differ only in their instance count as equal. */
export function bindToAll(newLines: readonly NewLine[], calls: readonly Call[]): Bindings {
  const constructed = calls.filter((call) => call.site.member.kind === 'new' && call.returned);
  const all = new Set(constructed.map((call) => call.outcome));
  return new Map(newLines.map(({ instance }) => [instance, all]));
}

/** For each `new`, the instances with its arguments that also got the calls which the block makes on it. */
export function candidatesOf(
  newLines: readonly NewLine[],
  lines: readonly Line[],
  calls: readonly Call[],
): unknown[][] {
  const matches = matchLines(lines, calls);
  const needs = new Map<Double, Map<readonly number[], number>>(newLines.map(({ instance }) => [instance, new Map()]));
  lines.forEach((line, index) => {
    const need = needs.get(line.instance ?? line.pattern.member.double.root);
    if (line.min > 0) need?.set(matches[index], (need.get(matches[index]) ?? 0) + line.min);
  });
  const known = new Map<readonly number[], Map<unknown, number>>();
  const countsOf = (matching: readonly number[]) =>
    entryOf(known, matching, () => countByInstance(matching.map((at) => calls[at])));
  return newLines.map(({ instance }) => {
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
