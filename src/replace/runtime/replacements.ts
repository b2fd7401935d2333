// Which functions and classes are replaced now. The hooks ask at almost every call in the user's code.
import { type AnyClass, type AnyFunction, construct } from '../../base/builtins';
import { definitionOf, isAnyFileReloaded } from './definitions';
import { redirectForwarders } from './forwarders';
import { type Link, partOfState, weakTable, without } from './state';

export { interceptPrivateMethod, privateMethodsOf } from './private-methods';

export type ConstructionInterceptor = (Class: AnyClass) => AnyClass | undefined;

interface Replaced {
  readonly original: unknown;
  readonly substitute: AnyFunction;
}

/** A function, since the engine compares two functions faster than values of mixed types. */
const NONE = (): void => {};

class Substitutes {
  // A hook compares its argument with these before it looks anything up. A loop or a look-up there would keep the engine
  // from inlining the user's calls.
  first: unknown = NONE;
  second: unknown = NONE;
  /** Whether a function other than those two may have a substitute. */
  hasMore = false;
  newest: Link<Replaced> | undefined;
  private readonly table = weakTable<AnyFunction | undefined>();

  add(original: AnyFunction, substitute: AnyFunction): () => void {
    const replaced = { original, substitute };
    this.newest = { value: replaced, older: this.newest };
    this.table.set(original, substitute);
    this.refresh();
    return () => {
      this.newest = without(this.newest, replaced);
      let link = this.newest;
      while (link !== undefined && link.value.original !== original) link = link.older;
      this.table.set(original, link?.value.substitute);
      this.refresh();
    };
  }

  refresh(): void {
    const { newest } = this;
    this.first = newest?.value.original ?? NONE;
    this.second = newest?.older?.value.original ?? NONE;
    this.hasMore = newest?.older?.older !== undefined || mayMeetCopies();
  }

  /** The substitute of `value`, or else itself. */
  of(value: unknown): unknown {
    return typeof value === 'function' ? (this.table.get(value) ?? substituteOfCopy(value)) : value;
  }
}

const own = partOfState('replacements', () => ({
  /** For a function that is called. */
  callees: new Substitutes(),
  /** For a function that is handed on. */
  values: new Substitutes(),
  hasSubstitutes: false,
  /** From substitute to original, kept after the undo, since a substitute that was handed out lives on. */
  originals: weakTable<AnyFunction>(),
  /** From an original to what a collection was last given in its name: itself or a substitute. */
  stored: weakTable<unknown>(),
  stopConstruct: undefined as (() => void) | undefined,
  copyInterceptors: undefined as Link<(candidate: AnyFunction) => AnyFunction | undefined> | undefined,
  constructionInterceptors: undefined as Link<ConstructionInterceptor> | undefined,
}));

/** For the hooks to read. */
export const replacements: Readonly<typeof own> = own;

function mayMeetCopies(): boolean {
  return own.copyInterceptors !== undefined && isAnyFileReloaded();
}

/** For when a file has been loaded, perhaps for the second time. */
export function refreshSubstitutes(): void {
  own.callees.refresh();
  own.values.refresh();
}

function substituteOfCopy(value: unknown): unknown {
  if (!mayMeetCopies() || !definitionOf(value)?.isMadeOnce) return value;
  for (let link = own.copyInterceptors; link; link = link.older) {
    const substitute = link.value(value as AnyFunction);
    if (substitute !== undefined) return substitute;
  }
  return value;
}

/** From now on, instrumented comparisons take `substitute` for `original`. */
export function noteSubstitute(substitute: AnyFunction, original: AnyFunction): void {
  own.originals.set(substitute, original);
  own.hasSubstitutes = true;
}

/** Wherever instrumented code calls `original`, it gets `substitute`. Returns the undo. */
export function replaceCalls(original: AnyFunction, substitute: AnyFunction): () => void {
  return own.callees.add(original, substitute);
}

/** Wherever instrumented code calls or passes `original`, or has bound it, it gets `substitute`. Returns the undo. */
export function replaceFunction(original: AnyFunction, substitute: AnyFunction): () => void {
  noteSubstitute(substitute, original);
  const undoCalls = replaceCalls(original, substitute);
  const undoValues = own.values.add(original, substitute);
  const undoForwarders = redirectForwarders(original, substitute);
  return () => {
    undoCalls();
    undoValues();
    undoForwarders();
  };
}

/** `substituteFor` is asked about the functions of files that were loaded twice. Returns the undo. */
export function interceptCopies(substituteFor: (candidate: AnyFunction) => AnyFunction | undefined): () => void {
  own.copyInterceptors = { value: substituteFor, older: own.copyInterceptors };
  refreshSubstitutes();
  return () => {
    own.copyInterceptors = without(own.copyInterceptors, substituteFor);
    refreshSubstitutes();
  };
}

export function substituteClass(Class: unknown): unknown {
  if (typeof Class !== 'function') return Class;
  for (let link = own.constructionInterceptors; link !== undefined; link = link.older) {
    const substitute = link.value(Class as AnyClass);
    if (substitute !== undefined) return substitute;
  }
  return Class;
}

/** For `Reflect.construct` under another name, which the transform cannot know by its look. */
function constructSubstitute(Class: AnyClass, args: unknown[], newTarget: AnyClass = Class): object {
  return construct(substituteClass(Class) as AnyClass, args, newTarget);
}

/** Every instrumented `new` asks the interceptors, newest first, for a class to construct instead. Returns the undo. */
export function interceptConstruction(substituteFor: ConstructionInterceptor): () => void {
  // An entry of its own, so that one function can be registered twice and undone one at a time.
  const entry: ConstructionInterceptor = (Class) => substituteFor(Class);
  own.constructionInterceptors = { value: entry, older: own.constructionInterceptors };
  own.stopConstruct ??= replaceCalls(construct, constructSubstitute);
  return () => {
    own.constructionInterceptors = without(own.constructionInterceptors, entry);
    if (own.constructionInterceptors !== undefined) return;
    own.stopConstruct?.();
    own.stopConstruct = undefined;
  };
}
