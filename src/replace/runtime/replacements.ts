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

/** Up to this many replaced functions, comparing a function with each is faster than looking it up. */
const FEW = 8;

class Substitutes {
  newest: Link<Replaced> | undefined;
  private count = 0;
  private readonly table = weakTable<AnyFunction | undefined>();

  add(original: AnyFunction, substitute: AnyFunction): () => void {
    const replaced = { original, substitute };
    this.newest = { value: replaced, older: this.newest };
    this.table.set(original, substitute);
    this.count += 1;
    let active = true;
    return () => {
      if (!active) return;
      active = false;
      this.newest = without(this.newest, replaced);
      this.table.set(original, this.search(original));
      this.count -= 1;
    };
  }

  /** The substitute of `value`, or else itself. */
  of(value: unknown): unknown {
    return (this.count > FEW ? this.table.get(value) : this.search(value)) ?? substituteOfCopy(value);
  }

  private search(value: unknown): AnyFunction | undefined {
    for (let link = this.newest; link !== undefined; link = link.older) {
      if (link.value.original === value) return link.value.substitute;
    }
    return undefined;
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
  copyInterceptors: undefined as Link<(candidate: AnyFunction) => AnyFunction | undefined> | undefined,
  constructionInterceptors: undefined as Link<ConstructionInterceptor> | undefined,
}));

/** For the hooks to read. */
export const replacements: Readonly<typeof own> = own;

function substituteOfCopy(value: unknown): unknown {
  if (own.copyInterceptors === undefined || !isAnyFileReloaded() || !definitionOf(value)?.isMadeOnce) return value;
  for (let link: typeof own.copyInterceptors | undefined = own.copyInterceptors; link; link = link.older) {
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

/** While any function is replaced, `substituteFor` is asked about those of files that were loaded twice. Returns the undo. */
export function interceptCopies(substituteFor: (candidate: AnyFunction) => AnyFunction | undefined): () => void {
  own.copyInterceptors = { value: substituteFor, older: own.copyInterceptors };
  return () => {
    own.copyInterceptors = without(own.copyInterceptors, substituteFor);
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
  const undoCalls = replaceCalls(construct, constructSubstitute);
  return () => {
    own.constructionInterceptors = without(own.constructionInterceptors, entry);
    undoCalls();
  };
}
