// Finds the calls that each line matches. Trying every pair would be quadratic, so lines are filed by their literals.

import { isObject, type Key } from '../../base/builtins';
import { entryOf } from '../../base/lists';
import { withoutProxies } from '../../base/proxied';
import { enumerableKeys, tagOf } from '../../base/reflection';
import { activeStandIn, standIns } from '../../base/stand-in';
import { type Call, Double } from '../../calls/double';
import { argumentsOf } from '../../calls/pattern';
import { isMatcher } from '../../matchers/matcher';
import type { Line, Matches } from './line';

const DEEPEST_PATH = 4;
const MOST_LITERALS = 8;
const RECEIVER = Symbol('receiver');

/** A value that every matching call has at `path` in its arguments, or with `[RECEIVER]` as its receiver. */
interface Literal {
  readonly path: readonly Key[];
  readonly value: unknown;
}

/** Lines that mean the same. */
interface Group {
  readonly line: Line;
  readonly calls: number[];
}

interface Node {
  readonly next: Map<unknown, Node>;
  readonly groups: Group[];
}

/** The lines of one member that have their literals at the same paths. */
interface Shape {
  readonly paths: readonly (readonly Key[])[];
  readonly root: Node;
}

const newNode = (): Node => ({ next: new Map(), groups: [] });

function identityOf(value: unknown): unknown {
  const target = withoutProxies(value);
  return standIns.get(target) ?? target;
}

/** The one value that a double stands for, if there is just one. */
function soleValueOf({ isDescription, standsFor, value }: Double): unknown {
  if (!isDescription) return value;
  return standsFor?.size === 1 ? [...standsFor][0] : undefined;
}

function collectLiterals(written: unknown, path: Key[], literals: Literal[]): void {
  const expected = withoutProxies(written);
  if (expected === undefined || literals.length >= MOST_LITERALS) return;
  const standIn = activeStandIn(expected);
  if (!isObject(expected) || standIn instanceof Double) {
    const value = standIn instanceof Double ? soleValueOf(standIn) : expected;
    if (value !== undefined) literals.push({ path, value: identityOf(value) });
    return;
  }
  const comparesByKeys =
    !standIn && !isMatcher(expected) && !('equals' in expected) && !('asymmetricMatch' in expected);
  if (!comparesByKeys || path.length >= DEEPEST_PATH || !['Object', 'Array'].includes(tagOf(expected))) return;
  for (const key of enumerableKeys(expected).slice(0, MOST_LITERALS)) {
    collectLiterals(Object.getOwnPropertyDescriptor(expected, key)?.value, [...path, key], literals);
  }
}

function literalsOf({ pattern, instance }: Line): Literal[] {
  const { expected, varargsAt } = pattern.args;
  const receiver =
    pattern.member.kind === 'new' ? instance && soleValueOf(instance) : soleValueOf(pattern.member.double.root);
  const literals: Literal[] = receiver === undefined ? [] : [{ path: [RECEIVER], value: identityOf(receiver) }];
  const fixed = varargsAt < 0 ? expected : expected.slice(0, varargsAt);
  for (const [index, value] of fixed.entries()) collectLiterals(value, [String(index)], literals);
  return literals;
}

function valueAt(call: Call, args: unknown[], path: readonly Key[]): unknown {
  const { kind, double } = call.site.member;
  if (path[0] === RECEIVER) return identityOf(kind === 'new' ? call.outcome : double.root.value);
  try {
    return identityOf(
      path.reduce<unknown>(
        (value, key) => (isObject(value) ? Reflect.get(withoutProxies(value), key) : undefined),
        args,
      ),
    );
  } catch {
    // A getter that throws, so the literal is not there.
    return undefined;
  }
}

function meanTheSame(one: Line, other: Line): boolean {
  const [member, otherMember] = [one.pattern.member, other.pattern.member];
  const { standsFor } = member.double;
  const sameReceivers = standsFor !== undefined && standsFor === otherMember.double.standsFor;
  const sameMember = member === otherMember || (sameReceivers && member.kind === otherMember.kind);
  return (
    sameMember &&
    one.instance?.standsFor === other.instance?.standsFor &&
    one.pattern.args.meansTheSameAs(other.pattern.args)
  );
}

export function matchLines(lines: readonly Line[], calls: readonly Call[]): Matches {
  const shapesByKey = new Map<Key, Map<string, Shape>>();
  const symbolIds = new Map<Key, number>();
  const idOf = (key: Key): unknown => (typeof key === 'string' ? key : entryOf(symbolIds, key, () => symbolIds.size));

  const matches = lines.map((line) => {
    const literals = literalsOf(line);
    const paths = literals.map(({ path }) => path);
    const shapes = entryOf(shapesByKey, line.pattern.member.key, () => new Map());
    const { root } = entryOf(shapes, JSON.stringify(paths.map((path) => path.map(idOf))), () => ({
      paths,
      root: newNode(),
    }));
    const { groups } = literals.reduce((node, { value }) => entryOf(node.next, value, newNode), root as Node);
    const known = groups.find((group) => meanTheSame(group.line, line));
    return (known ?? groups[groups.push({ line, calls: [] }) - 1]).calls;
  });

  calls.forEach((call, position) => {
    const shapes = shapesByKey.get(call.site.member.key);
    if (shapes === undefined) return;
    const args = argumentsOf(call);
    for (const { paths, root } of shapes.values()) {
      let node: Node | undefined = root;
      for (const path of paths) node = node?.next.get(valueAt(call, args, path));
      for (const { line, calls: matching } of node?.groups ?? []) {
        if (line.instance?.standsFor?.has(call.outcome) !== false && line.pattern.matches(call))
          matching.push(position);
      }
    }
  });
  return matches;
}
