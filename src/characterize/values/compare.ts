// Whether two trees mean the same. The order of properties, and which equal objects are shared, do not count.
import { readKey, writeKey } from './keys';
import { type FolderMarkers, isText, marker, NO_FOLDERS, templateOf } from './text';
import { isNode, isTag, type Node, nodesById, type Path, type Value } from './tree';

export interface Comparison {
  readonly markers: FolderMarkers;
  /** Called for each pair of nodes that stand in the same place. A boolean decides whether they agree. */
  pair?(recorded: Node, actual: Node): boolean | undefined;
}

export interface Difference {
  readonly path: Path;
  readonly recorded: Value | undefined;
  readonly actual: Value | undefined;
}

/** Whether `text` is `pieces`, with anything at all between them. */
function fits(pieces: string[], text: string): boolean {
  const last = pieces.at(-1) as string;
  let from = pieces[0].length;
  for (const piece of pieces.slice(1, -1)) {
    from = text.indexOf(piece, from);
    if (from < 0) return false;
    from += piece.length;
  }
  return text.startsWith(pieces[0]) && text.endsWith(last) && from <= text.length - last.length;
}

function textsAgree(recorded: Value, actual: Value, markers: FolderMarkers): boolean {
  const [wanted, got] = [markers.read(recorded), markers.read(actual)];
  if (wanted === got) return true;
  const pieces = templateOf(recorded).split(marker('redacted'));
  return (
    pieces.length > 1 &&
    fits(
      pieces.map((piece) => markers.expand(piece)),
      got,
    )
  );
}

/** A node's entries, with folder markers in keys expanded, since only one of two trees may have a marker. */
function byKey(tree: Node, markers: FolderMarkers): Map<string, Value> {
  const meaning = (key: string): string => (key.startsWith('$:') ? writeKey(readKey(key, markers), NO_FOLDERS) : key);
  return new Map(Object.entries(tree).map(([key, value]) => [meaning(key), value]));
}

function childrenOf(recordedTree: Node, actualTree: Node, path: Path, markers: FolderMarkers): Difference[] {
  const [recorded, actual] = [byKey(recordedTree, markers), byKey(actualTree, markers)];
  const keys = new Set([...recorded.keys(), ...actual.keys()]);
  keys.delete('$id');
  return [...keys].map((key) => ({
    path: isTag(key) ? path : path.to(readKey(key, markers)),
    recorded: recorded.get(key),
    actual: actual.get(key),
  }));
}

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
    if (isText(recorded) && isText(actual)) {
      if (textsAgree(recorded as Value, actual as Value, comparison.markers)) continue;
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
        schedule(childrenOf(recorded, actual, path, comparison.markers));
        continue;
      }
    }
    return { path, recorded, actual };
  }
  return undefined;
}
