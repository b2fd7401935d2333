// Annotations are kept beside classes, where reflection does not see them.
import { entryPoint } from '../base/activity';
import { type AnyFunction, getOwnPropertyDescriptor, isObject, type Key } from '../base/builtins';
import { hiddenField } from '../base/hidden-field';
import { prototypeChain } from '../base/reflection';
import { expectArgument, type OptionRule } from '../errors/arguments';
import { unpatchedDescriptor } from '../replace/patch';
import type { Replacement } from '../replace/replacement';
import { currentScope } from '../scope/context';
import type { Call } from './call';

export interface Note {
  readonly annotation: object;
  readonly key: Key;
  readonly isStatic: boolean;
  readonly value: unknown;
  /** For one that was added at run time. */
  readonly replacement?: Replacement;
}

/** On a prototype, class or object. A standard decorator sees none of those, and uses the metadata or the function. */
const notes = hiddenField<Note[]>();

export const annotations = hiddenField<true>();

const anAnnotation: OptionRule = { wanted: 'an annotation', accepts: (value) => annotations.get(value) === true };

export function expectAnnotation<T>(caller: string, value: T): T {
  return expectArgument(caller, value, anAnnotation, "const Traced = annotation('Traced'), and pass Traced itself");
}

/** Returns the undo. */
export function addNote(bearer: object, note: Note): () => void {
  const others = (): Note[] => (notes.get(bearer) ?? []).filter((other) => other !== note);
  notes.set(bearer, [note, ...others()]);
  return () => notes.set(bearer, others());
}

/** The key under which compilers put a class's decorator metadata. */
export function metadataKey(): symbol {
  return (Symbol as { metadata?: symbol }).metadata ?? Symbol.for('Symbol.metadata');
}

function metadataOf(holder: object): unknown {
  const Class = typeof holder === 'function' ? holder : getOwnPropertyDescriptor(holder, 'constructor')?.value;
  return isObject(Class) ? getOwnPropertyDescriptor(Class, metadataKey())?.value : undefined;
}

/** The value of the nearest and newest note. As in Java, an override does not inherit annotations. */
export function annotationOn(holder: object, key: Key, annotation: object): unknown {
  const scope = currentScope();
  const applies = (note: Note): boolean =>
    note.annotation === annotation &&
    note.key === key &&
    note.isStatic === (typeof holder === 'function') &&
    (note.replacement === undefined || scope.sees(note.replacement.scope));
  for (const link of prototypeChain(holder)) {
    const declared = unpatchedDescriptor(link, key);
    const bearers = [link, metadataOf(link), declared?.value, declared?.get, declared?.set];
    const note = bearers.flatMap((bearer) => notes.get(bearer) ?? []).find(applies);
    if (note) return note.value === undefined ? true : note.value;
    if (declared) break;
  }
  return undefined;
}

/** The `annotation` method of a member's calls. */
export function annotationReader(holder: object | undefined, key: Key): Call['annotation'] {
  return entryPoint<AnyFunction>((annotation: object) => {
    expectAnnotation('call.annotation()', annotation);
    return holder && annotationOn(holder, key, annotation);
  });
}
