// Decides which instance each `new` of a block stands for. In general that is a hard problem, so the search has a limit.
import type { Call } from '../../calls/double';
import type { Bindings } from '../../matchers/rules';
import { type Assignment, isComplete, type Line } from '../line';
import { Flow } from './flow';
import { bindInTurn, bindingsOf, bindToAll, bound, candidatesOf, type NewLine } from './new-lines';

// How many lines and calls the search may look at in all. That keeps a hopeless one near a second.
const SEARCH_LIMIT = 300_000;

export interface BlockProblem {
  readonly lines: readonly Line[];
  readonly calls: readonly Call[];
  assign(bindings: Bindings): Assignment;
  /** False only if no choice among the instances that each `new` stands for can pass. */
  mayPass(bindings: Bindings): boolean;
}

export interface Solution {
  readonly assignment: Assignment;
  /** The instance that the assignment has for each `new`. */
  readonly bindings: Bindings;
  /** The search reached its limit, so the block might hold for another choice of instances. */
  readonly gaveUp: boolean;
}

/** One different candidate for each, or nothing if there are not enough to go round. */
function distinctChoice(candidates: readonly unknown[][]): unknown[] | undefined {
  const values = [...new Set(candidates.flat())];
  const ids = new Map(values.map((value, id) => [value, id]));
  const links = candidates.map((list) => list.map((value) => ids.get(value) as number));
  const flow = new Flow(
    links.map(() => 1),
    links,
    values.length,
  ).fill(values.map(() => 1));
  if (flow.left.includes(1)) return undefined;
  const choice: unknown[] = [];
  flow.received.forEach((sources, id) => {
    for (const source of sources.keys()) choice[source] = values[id];
  });
  return choice;
}

class Search {
  private effortLeft = SEARCH_LIMIT;

  constructor(
    private readonly problem: BlockProblem,
    private readonly newLines: readonly NewLine[],
  ) {}

  get gaveUp(): boolean {
    return this.effortLeft < 0;
  }

  run(candidates: readonly unknown[][]): Solution | undefined {
    const { problem, newLines } = this;
    const breadth = candidates.reduce((sum, list) => sum + list.length, 0);
    this.effortLeft -= problem.lines.length + problem.calls.length + breadth;
    const choice = distinctChoice(candidates);
    if (choice === undefined) return undefined;
    const bindings = bindingsOf(
      newLines,
      choice.map((value) => [value]),
    );
    const assignment = problem.assign(bindings);
    if (isComplete(assignment)) return { assignment, bindings, gaveUp: false };

    const open = candidates.findIndex((list) => list.length > 1);
    if (open < 0 || !problem.mayPass(bindingsOf(newLines, candidates))) return undefined;
    for (const value of candidates[open]) {
      if (this.gaveUp) break;
      const found = this.run(
        candidates.map((list, index) => (index === open ? [value] : list.filter((other) => other !== value))),
      );
      if (found) return found;
    }
    return undefined;
  }
}

/** With `isBindingForced`, the order of the calls leaves only one way to pair the `new` lines with instances. */
export function solve(problem: BlockProblem, isBindingForced: boolean): Solution {
  const { lines, calls } = problem;
  const newLines = lines.flatMap((line) => (line.instance ? { line, instance: line.instance } : []));
  const bindings = newLines.length > 0 ? bindInTurn(newLines, calls) : new Map();
  const assignment = problem.assign(bindings);
  if (isComplete(assignment) || newLines.length === 0 || isBindingForced)
    return { assignment, bindings, gaveUp: false };
  const search = new Search(problem, newLines);
  const all = bindToAll(newLines, calls);
  const found = problem.mayPass(all) ? search.run(candidatesOf(newLines, bound(lines, all), calls)) : undefined;
  return found ?? { assignment, bindings, gaveUp: search.gaveUp };
}
