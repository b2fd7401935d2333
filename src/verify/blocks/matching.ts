// Finds the calls that each line matches. Trying every pair would be quadratic, so lines are filed by their literals.
import { inspecting } from '../../base/activity';
import type { Key } from '../../base/builtins';
import { entryOf } from '../../base/lists';
import { standIns } from '../../base/stand-in';
import { type Call, Double } from '../../calls/double';
import { argumentsOf, type CallPattern } from '../../calls/pattern';
import { LiteralIndex, literalsOf } from '../../matchers/literal-index';
import type { Line, Matches } from '../line';

/** A line, and the calls that it and all lines that mean the same match. */
interface FiledLine {
  readonly line: Line;
  readonly calls: number[];
}

/** The one value that a double stands for, if there is just one. */
function soleValueOf(pattern: CallPattern, double: unknown): unknown {
  if (!(double instanceof Double)) return undefined;
  if (!double.isDescription) return double.value;
  const instances = pattern.instancesOf(double);
  return instances?.size === 1 ? [...instances][0] : undefined;
}

/** The receiver of a `new` is the instance that it gives. */
function wantedValuesOf({ pattern, instance }: Line): unknown[] {
  const { member, args } = pattern;
  return [(member.kind === 'new' ? instance : member.double.root)?.value, ...args.fixed];
}

function actualValuesOf(call: Call): unknown[] {
  const { kind, double } = call.site.member;
  return [kind === 'new' ? call.outcome : double.root.value, ...argumentsOf(call)];
}

function instancesOf({ pattern, instance }: Line): ReadonlySet<unknown> | undefined {
  return instance && pattern.instancesOf(instance);
}

function meanTheSame(one: Line, other: Line): boolean {
  const [member, otherMember] = [one.pattern.member, other.pattern.member];
  const receivers = one.pattern.instancesOf(member.double);
  const sameReceivers = receivers !== undefined && receivers === other.pattern.instancesOf(otherMember.double);
  const sameMember = member === otherMember || (sameReceivers && member.kind === otherMember.kind);
  return sameMember && instancesOf(one) === instancesOf(other) && one.pattern.args.meansTheSameAs(other.pattern.args);
}

export function matchLines(lines: readonly Line[], calls: readonly Call[]): Matches {
  const indexes = new Map<Key, LiteralIndex<FiledLine>>();
  const matches = lines.map((line) => {
    const { pattern } = line;
    const literals = inspecting(() =>
      literalsOf(wantedValuesOf(line), (double) => soleValueOf(pattern, standIns.get(double))),
    );
    const alike = entryOf(indexes, pattern.member.key, () => new LiteralIndex<FiledLine>()).itemsWith(literals);
    const known = alike.find((filed) => meanTheSame(filed.line, line));
    return (known ?? alike[alike.push({ line, calls: [] }) - 1]).calls;
  });
  calls.forEach((call, position) => {
    const index = indexes.get(call.site.member.key);
    for (const { line, calls: matching } of index?.candidatesFor(actualValuesOf(call)) ?? []) {
      if (instancesOf(line)?.has(call.outcome) !== false && line.pattern.matches(call)) matching.push(position);
    }
  });
  return matches;
}
