// A member may have a thousand stubs, and a deep mock as many results. A call is then tried on only a few of them.
import { inspecting } from '../base/activity';
import { hiddenField } from '../base/hidden-field';
import { currentScope } from '../scope/context';
import type { ArgumentPattern } from './argument-pattern';
import { LiteralIndex, literalsOf } from './literal-index';

/** Up to here, trying all costs no more than looking them up. */
const FEW = 24;

/** The index of a list's first `count` items, of which `last` is the last. */
interface Filed {
  readonly positions: LiteralIndex<number>;
  count: number;
  last: unknown;
}

const filedLists = hiddenField<Filed>();

function lookUp<Item>(
  items: readonly Item[],
  patternOf: (item: Item) => ArgumentPattern,
  args: readonly unknown[],
): Item[] {
  let filed = filedLists.get(items);
  if (filed === undefined || items[filed.count - 1] !== filed.last) {
    filed = { positions: new LiteralIndex(), count: 0, last: undefined };
    filedLists.set(items, filed);
  }
  for (; filed.count < items.length; filed.count++) {
    filed.positions.itemsWith(literalsOf(patternOf(items[filed.count]).fixed)).push(filed.count);
  }
  filed.last = items.at(-1);
  return filed.positions
    .candidatesFor(args)
    .sort((one, other) => one - other)
    .map((position) => items[position]);
}

/** Those of `items` whose pattern might match `args`, in their order. The list may grow and shrink only at its end. */
export function mightMatch<Item>(
  items: readonly Item[],
  patternOf: (item: Item) => ArgumentPattern,
  args: readonly unknown[],
): readonly Item[] {
  return items.length <= FEW || typeof currentScope().settings.equality === 'function'
    ? items
    : lookUpInternally(items, patternOf, args);
}

// A function of its own, since a closure would cost `mightMatch` an allocation on every call.
const lookUpInternally: typeof lookUp = (items, patternOf, args) => inspecting(() => lookUp(items, patternOf, args));
