// Gives calls to lines where order does not matter. Every call that a line matches has to be given to one.

import type { Assignment, IsRequired, Line, Matches } from '../line';
import { Flow } from './flow';

/** Equal lines, with their counts added up. */
interface EqualLines {
  readonly calls: readonly number[];
  readonly lines: number[];
  min: number;
  max: number;
}

function groupsOf(lines: readonly Line[], matches: Matches): EqualLines[] {
  const groups = new Map<readonly number[], EqualLines>();
  lines.forEach(({ min, max }, index) => {
    const group = groups.get(matches[index]) ?? { calls: matches[index], lines: [], min: 0, max: 0 };
    groups.set(group.calls, group);
    group.lines.push(index);
    group.min += min;
    group.max += max;
  });
  return [...groups.values()];
}

/** Calls that match the same groups are interchangeable, so the flow has one source for each such kind. */
function kindsOf(groups: readonly EqualLines[], callCount: number): { calls: number[]; groups: number[] }[] {
  const kindOfCall = new Int32Array(callCount);
  const tree = [{ parent: -1, group: -1 }];
  groups.forEach(({ calls }, group) => {
    const narrowed = new Map<number, number>();
    for (const call of calls) {
      const parent = kindOfCall[call];
      if (!narrowed.has(parent)) narrowed.set(parent, tree.push({ parent, group }) - 1);
      kindOfCall[call] = narrowed.get(parent) as number;
    }
  });
  const kinds = new Map<number, { calls: number[]; groups: number[] }>();
  kindOfCall.forEach((id, call) => {
    if (!kinds.has(id)) {
      const matched = [];
      for (let node = tree[id]; node.parent >= 0; node = tree[node.parent]) matched.push(node.group);
      kinds.set(id, { calls: [], groups: matched.reverse() });
    }
    kinds.get(id)?.calls.push(call);
  });
  return [...kinds.values()];
}

/** Each line gets its minimum first. */
function shareOut(group: EqualLines, calls: number[], lines: readonly Line[], taken: number[][]): void {
  let next = 0;
  for (const bound of ['min', 'max'] as const) {
    for (const line of group.lines) {
      while (next < calls.length && taken[line].length < lines[line][bound]) taken[line].push(calls[next++]);
    }
  }
}

export function assignInAnyOrder(
  lines: readonly Line[],
  matches: Matches,
  callCount: number,
  isRequired: IsRequired,
): Assignment {
  const groups = groupsOf(lines, matches);
  const kinds = kindsOf(groups, callCount);
  const flow = new Flow(
    kinds.map((kind) => kind.calls.length),
    kinds.map((kind) => kind.groups),
    groups.length,
  );
  flow.fill(groups.map(({ min }) => min)).fill(groups.map(({ max }) => max));

  const taken = lines.map((): number[] => []);
  const given = kinds.map(() => 0);
  groups.forEach((group, index) => {
    const calls: number[] = [];
    for (const [kind, amount] of flow.received[index]) {
      for (let count = 0; count < amount; count++) calls.push(kinds[kind].calls[given[kind]++]);
    }
    shareOut(
      group,
      calls.sort((a, b) => a - b),
      lines,
      taken,
    );
  });

  // A line that wants no call fails at any match, even one that another line could take.
  const failedLine = lines.findIndex(
    ({ min, max }, line) => taken[line].length < min || (max === 0 && matches[line].length > 0),
  );
  if (failedLine >= 0) return { taken, failedLine, found: matches[failedLine] };
  const extras = kinds.flatMap(
    ({ calls, groups: matched }, kind) => (matched.length > 0 ? calls[given[kind]] : calls.find(isRequired)) ?? [],
  );
  return extras.length > 0 ? { taken, extraCall: extras.reduce((first, call) => Math.min(first, call)) } : { taken };
}
