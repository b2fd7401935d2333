// Decides which instance each `new` of a block stands for. In general that is a hard problem, so the search has a limit.
import type { Call, Double } from '../../calls/double';
import { Flow } from './flow';
import { type Assignment, isComplete, type Line } from './line';
import { matchLines } from './matching';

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

interface Variable {
  readonly line: Line;
  readonly instance: Double;
}

function standFor({ instance }: Variable, values: Iterable<unknown>): void {
  instance.standsFor = new Set(values);
}

/** Gives each `new` the first instance with its arguments that is still free, which is right for most blocks. */
function bindInTurn(variables: readonly Variable[], calls: readonly Call[]): void {
  const used = new Set<unknown>();
  const constructed = calls.filter((call) => call.site.member.kind === 'new' && call.returned);
  let firstFree = 0;
  for (const variable of variables) {
    while (firstFree < constructed.length && used.has(constructed[firstFree].outcome)) firstFree++;
    let at = firstFree;
    while (
      at < constructed.length &&
      (used.has(constructed[at].outcome) || !variable.line.pattern.matches(constructed[at]))
    )
      at++;
    standFor(variable, at < constructed.length ? [constructed[at].outcome] : []);
    used.add(constructed[at]?.outcome);
  }
}

/** For each `new`, the instances with its arguments that also got the calls which the block makes on it. */
function candidatesOf(variables: readonly Variable[], { lines, calls }: Problem): unknown[][] {
  const constructed = calls
    .filter((call) => call.site.member.kind === 'new' && call.returned)
    .map((call) => call.outcome);
  for (const variable of variables) standFor(variable, constructed);
  const matches = matchLines(lines, calls);
  const needs = new Map<Double, Map<readonly number[], number>>(variables.map(({ instance }) => [instance, new Map()]));
  lines.forEach((line, index) => {
    const need = needs.get(line.instance ?? line.pattern.member.double.root);
    need?.set(matches[index], (need.get(matches[index]) ?? 0) + line.min);
  });
  const ownerOf = ({ site, outcome }: Call): unknown =>
    site.member.kind === 'new' ? outcome : site.member.double.root.value;
  return variables.map(({ instance }) => {
    let candidates = [...new Set(constructed)];
    for (const [matching, min] of needs.get(instance) ?? []) {
      const counts = new Map<unknown, number>();
      for (const at of matching) counts.set(ownerOf(calls[at]), (counts.get(ownerOf(calls[at])) ?? 0) + 1);
      candidates = candidates.filter((candidate) => (counts.get(candidate) ?? 0) >= min);
    }
    return candidates;
  });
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
  bindInTurn(variables, problem.calls);
  const assignment = problem.assign();
  if (isComplete(assignment) || variables.length === 0 || isBindingForced) return { assignment, gaveUp: false };
  const search = new Search(problem, variables);
  const found = search.run(candidatesOf(variables, problem));
  if (found === undefined) bindInTurn(variables, problem.calls);
  return { assignment: found ?? assignment, gaveUp: found === undefined && search.gaveUp };
}
