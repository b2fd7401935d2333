// Decides which instance each `new` of a block stands for. In general that is a hard problem, so the search has a limit.
import type { Call } from '../../calls/double';
import { Flow } from './flow';
import { type Assignment, isComplete, type Line } from './line';
import { bindInTurn, candidatesOf, standFor, standForAll, type Variable } from './variables';

// In lines and calls looked at. It keeps a hopeless search near a second.
const SEARCH_LIMIT = 300_000;

export interface Problem {
  readonly lines: readonly Line[];
  readonly calls: readonly Call[];
  /** Checks the block for the instances that each `new` stands for now. */
  assign(): Assignment;
  /** False only if no choice among the instances that each `new` stands for now can pass. */
  mayPass(): boolean;
}

export interface Solution {
  readonly assignment: Assignment;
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
    private readonly problem: Problem,
    private readonly variables: readonly Variable[],
  ) {}

  get gaveUp(): boolean {
    return this.effortLeft < 0;
  }

  run(candidates: readonly unknown[][]): Assignment | undefined {
    const { problem, variables } = this;
    const breadth = candidates.reduce((sum, list) => sum + list.length, 0);
    this.effortLeft -= problem.lines.length + problem.calls.length + breadth;
    const choice = distinctChoice(candidates);
    if (choice === undefined) return undefined;
    for (const [index, variable] of variables.entries()) standFor(variable, [choice[index]]);
    const assignment = problem.assign();
    if (isComplete(assignment)) return assignment;

    const open = candidates.findIndex((list) => list.length > 1);
    for (const [index, variable] of variables.entries()) standFor(variable, candidates[index]);
    if (open < 0 || !problem.mayPass()) return undefined;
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

/** Leaves each `new` standing for the instance that the assignment has for it. */
export function solve(problem: Problem, isBindingForced: boolean): Solution {
  const variables = problem.lines.flatMap((line) => (line.instance ? { line, instance: line.instance } : []));
  if (variables.length > 0) bindInTurn(variables, problem.calls);
  const assignment = problem.assign();
  if (isComplete(assignment) || variables.length === 0 || isBindingForced) return { assignment, gaveUp: false };
  const search = new Search(problem, variables);
  standForAll(variables, problem.calls);
  const found = problem.mayPass() ? search.run(candidatesOf(variables, problem.lines, problem.calls)) : undefined;
  if (found === undefined) bindInTurn(variables, problem.calls);
  return { assignment: found ?? assignment, gaveUp: found === undefined && search.gaveUp };
}
