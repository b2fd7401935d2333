// Whether two trees mean the same. The order of properties, and which equal objects are shared, do not count.
import { readKey, templateOfKey, writeKey } from './keys';
import { type FolderMarkers, isText, NO_FOLDERS, templateOf } from './text';
import { isNode, isTag, type Node, nodesById, type Path, type Value } from './tree';

export interface Comparison {
  readonly markers: FolderMarkers;
  /**
   * The texts that this run has redacted. They and its bodies are known only at its end.
   * Without them, any text stands for a secret, and a body that is still unread agrees with any.
   */
  readonly redacted?: ReadonlySet<string>;
  /** Called for each pair of nodes that stand in the same place. A boolean decides whether they agree. */
  pair?(recorded: Node, actual: Node): boolean | undefined;
}

export interface Difference {
  readonly path: Path;
  readonly recorded: Value | undefined;
  readonly actual: Value | undefined;
}

/** Whether `text` is `template`, with a secret of this run for each `${redacted}`, and anything for each `${unchecked}`. */
function fits(template: string, text: string, { markers, redacted }: Comparison): boolean {
  const parts = template.split(/\$\{(redacted|unchecked)\}/);
  /** The offsets in `text` that the parts so far can reach. `isOpen`: any later offset too. */
  let ends = [0];
  let isOpen = false;
  for (const [index, part] of parts.entries()) {
    const isMarker = index % 2 === 1;
    if (isMarker && (part === 'unchecked' || redacted === undefined)) isOpen = true;
    else if (isMarker || part !== '') {
      const choices = isMarker ? [...(redacted as ReadonlySet<string>)] : [markers.expand(part)];
      const first = ends.reduce((least, end) => Math.min(least, end), text.length + 1);
      const starts = isOpen ? choices.flatMap((choice) => offsetsOf(choice, text, first)) : ends;
      ends = [
        ...new Set(
          starts.flatMap((at) => choices.flatMap((choice) => (text.startsWith(choice, at) ? at + choice.length : []))),
        ),
      ];
      isOpen = false;
    }
  }
  return isOpen ? ends.length > 0 : ends.includes(text.length);
}

function offsetsOf(part: string, text: string, from: number): number[] {
  const offsets: number[] = [];
  for (let at = text.indexOf(part, from); at >= 0; at = at < text.length ? text.indexOf(part, at + 1) : -1)
    offsets.push(at);
  return offsets;
}

function textsAgree(recorded: Value, actual: Value, comparison: Comparison): boolean {
  const got = comparison.markers.read(actual);
  return comparison.markers.read(recorded) === got || fits(templateOf(recorded), got, comparison);
}

/** A key with its folder markers expanded, since only one of two trees may have a marker. */
function meaningOf(key: string, markers: FolderMarkers): string {
  return key.startsWith('$:') ? writeKey(readKey(key, markers), NO_FOLDERS) : key;
}

function byKey(tree: Node, markers: FolderMarkers): Map<string, Value> {
  return new Map(Object.entries(tree).map(([key, value]) => [meaningOf(key, markers), value]));
}

function childrenOf(recordedTree: Node, actualTree: Node, path: Path, comparison: Comparison): Difference[] {
  const { markers } = comparison;
  const [recorded, actual] = [byKey(recordedTree, markers), byKey(actualTree, markers)];
  // A key with a secret in it is paired with the key that has this run's secret in that place.
  for (const key of Object.keys(recordedTree).filter(
    (text) => text.startsWith('$:') && !actual.has(meaningOf(text, markers)),
  )) {
    const isPartner = (text: string): boolean =>
      !recorded.has(text) && fits(templateOfKey(key) as string, text, comparison);
    const partner = [...actual.keys()].find(isPartner);
    if (partner === undefined) continue;
    actual.set(meaningOf(key, markers), actual.get(partner) as Value).delete(partner);
  }
  const keys = new Set([...recorded.keys(), ...actual.keys()]);
  keys.delete('$id');
  return [...keys].map((key) => ({
    path: isTag(key) ? path : path.to(readKey(key, markers)),
    recorded: recorded.get(key),
    actual: actual.get(key),
  }));
}

const isUnread = (tree: Value | undefined): boolean => isNode(tree) && '$unread' in tree;

const KEYED_TAGS = /^\$(array|map|set)$/;

/** Whether two nodes differ in kind or content, as two dates do, so that the difference has no deeper path. */
function tagsDiffer(recorded: Node, actual: Node, comparison: Comparison, path: Path): boolean {
  const tags = new Set([...Object.keys(recorded), ...Object.keys(actual)].filter(isTag));
  tags.delete('$id');
  return [...tags].some((tag) => {
    if (!(tag in recorded && tag in actual)) return true;
    return !KEYED_TAGS.test(tag) && firstDifference(recorded[tag], actual[tag], path, comparison) !== undefined;
  });
}

export function firstDifference(
  recordedTree: Value | undefined,
  actualTree: Value | undefined,
  root: Path,
  comparison: Comparison,
): Difference | undefined {
  const [recordedIds, actualIds] = [nodesById(recordedTree), nodesById(actualTree)];
  const follow = (value: Value | undefined, ids: Map<Value, Node>): Value | undefined =>
    (isNode(value) && ids.get(value.$ref)) || value;
  const met = new Map<Node, Set<Node>>();
  const pending: Difference[] = [{ path: root, recorded: recordedTree, actual: actualTree }];
  const schedule = (children: Difference[]): void => {
    for (const child of children.reverse()) pending.push(child);
  };

  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const { path } = next;
    const [recorded, actual] = [follow(next.recorded, recordedIds), follow(next.actual, actualIds)];
    if (recorded === actual || (isNode(recorded) && '$redacted' in recorded && actual !== undefined)) continue;
    if (isUnread(recorded) || (isUnread(actual) && comparison.redacted === undefined)) continue;
    if (isText(recorded) && isText(actual)) {
      if (textsAgree(recorded as Value, actual as Value, comparison)) continue;
    } else if (Array.isArray(recorded) && Array.isArray(actual)) {
      const length = Math.max(recorded.length, actual.length);
      schedule(
        Array.from({ length }, (_item, at) => ({ path: path.to(at), recorded: recorded[at], actual: actual[at] })),
      );
      continue;
    } else if (isNode(recorded) && isNode(actual)) {
      const partners = met.get(recorded) ?? new Set();
      if (partners.has(actual)) continue;
      met.set(recorded, partners.add(actual));
      const verdict = comparison.pair?.(recorded, actual);
      if (verdict) continue;
      if (verdict === undefined && !tagsDiffer(recorded, actual, comparison, path)) {
        schedule(childrenOf(recorded, actual, path, comparison));
        continue;
      }
    }
    return { path, recorded, actual };
  }
  return undefined;
}
