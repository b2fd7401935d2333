// The other end of the guards that the transform puts at the top of functions and constructors.
// A guard runs before the user's code, so this file calls no built-in that a test could mock.
import { internally } from '../../base/activity';
import { type AnyClass, apply, createObject } from '../../base/builtins';
import { type Definition, readDefinition } from './marks';
import { addWeakly, eachLiving, type Link, partOfState, state, weakTable, without } from './state';

/** A call that has reached the guard of a function or a constructor. */
export interface Arrival {
  readonly copy: FileCopy;
  /** The `id` of the `Definition`. */
  readonly id: string;
  /** `this`, but for the constructor of a class and for an arrow function that is no field. */
  readonly self: unknown;
  /** For a closure, an object that no other closure of the same text has. Else the function itself, if it has a name. */
  readonly token?: unknown;
  readonly newTarget?: unknown;
  /** It comes from a field initializer of the class, which does not know `new.target`. */
  readonly isField?: boolean;
}

/** Runs in the place of the body. */
export type Diversion = (args: unknown[]) => unknown;
export type Watcher = (arrival: Arrival) => Diversion | undefined;

/** Decides about the next call of one definition, ahead of the watchers. */
export interface Pass {
  readonly definition: Definition;
  /** Without one, the body runs. */
  readonly watcher?: Watcher;
}

interface WatchedFile {
  watchers: Link<Watcher> | undefined;
  copies: Link<WeakRef<FileCopy>> | undefined;
  loads: number;
}

const own = partOfState('definitions', () => ({
  files: createObject(null) as Record<string, WatchedFile>,
  keysByName: createObject(null) as Record<string, string>,
  watchersOfAll: undefined as Link<Watcher> | undefined,
  definitions: weakTable<Definition | null>(),
  pass: undefined as Pass | undefined,
  isAnyFileReloaded: false,
}));

const MOST_PARAMETERS = 64;

/** Any pattern can destructure this, and no default value runs for it. */
const anything: object = new Proxy({}, { get: (_, key) => (key === Symbol.iterator ? several : anything) });
function* several(): Generator<object> {
  for (let count = 0; count < MOST_PARAMETERS; count++) yield anything;
}
export const argumentsForAnyParameters: unknown[] = [...several()];

/** One evaluation of a file. Its guards call these methods, but only while it is `armed`. */
export class FileCopy {
  armed = false;
  readonly anything = anything;
  private diversion: Diversion | undefined;

  constructor(
    readonly key: string,
    readonly filename: string,
    /** 1 for the first evaluation of the file. */
    readonly ordinal: number,
  ) {}

  /** Asked at the top of a body. If the answer is yes, `divert` follows. */
  claims(id: string, self: unknown, token?: unknown, newTarget?: unknown): boolean {
    const diversion = this.diversionOf({ copy: this, id, self, token, newTarget });
    if (this.hasPass(id) && diversion === undefined) own.pass = undefined;
    this.diversion = diversion;
    return diversion !== undefined;
  }

  /** Asked by the default value of a parameter, which runs ahead of the body. */
  skips(id: string, self: unknown, token?: unknown, newTarget?: unknown): boolean {
    return this.diversionOf({ copy: this, id, self, token, newTarget }) !== undefined;
  }

  skipsField(id: string, self: unknown): boolean {
    return this.diversionOf({ copy: this, id, self, isField: true }) !== undefined;
  }

  /** `given` is `arguments`, or the parameters followed by `rest`. An absent argument is an undefined parameter. */
  divert(given: ArrayLike<unknown>, rest?: readonly unknown[]): unknown {
    const diversion = this.diversion as Diversion;
    this.diversion = undefined;
    const args: unknown[] = [];
    for (let index = 0; index < given.length; index++) args[index] = given[index];
    for (let index = 0; rest && index < rest.length; index++) args[args.length] = rest[index];
    while (rest?.length === 0 && args.length > 0 && args[args.length - 1] === undefined) args.length--;
    return diversion(args);
  }

  private hasPass(id: string): boolean {
    return own.pass?.definition.id === id && own.pass.definition.file === this.key;
  }

  private diversionOf(arrival: Arrival): Diversion | undefined {
    if (this.hasPass(arrival.id)) return own.pass?.watcher?.(arrival);
    return firstDiversion(own.files[this.key].watchers, arrival) ?? firstDiversion(own.watchersOfAll, arrival);
  }
}

function firstDiversion(link: Link<Watcher> | undefined, arrival: Arrival): Diversion | undefined {
  for (; link !== undefined; link = link.older) {
    const diversion = link.value(arrival);
    if (diversion !== undefined) return diversion;
  }
  return undefined;
}

function arm(file: WatchedFile): void {
  eachLiving(file.copies, (copy) => {
    copy.armed = isWatched(file);
  });
}

const isWatched = (file: WatchedFile): boolean => file.watchers !== undefined || own.watchersOfAll !== undefined;

function fileOf(key: string): WatchedFile {
  own.files[key] ??= { watchers: undefined, copies: undefined, loads: 0 };
  return own.files[key];
}

/** For the first line of a file, each time that it is evaluated. */
export function newFileCopy(filename: string, key: string): FileCopy {
  const file = fileOf(key);
  const copy = new FileCopy(key, filename, ++file.loads);
  copy.armed = isWatched(file);
  own.keysByName[filename] = key;
  own.isAnyFileReloaded ||= file.loads > 1;
  file.copies = addWeakly(file.copies, copy, file.loads);
  return copy;
}

export const isAnyFileReloaded = (): boolean => own.isAnyFileReloaded;
export const isReloaded = ({ file }: Definition): boolean => fileOf(file).loads > 1;

/** Shows `watcher` every call that reaches a guard in any copy of the file with this key. Returns the undo. */
export function watchFile(key: string, watcher: Watcher): () => void {
  const file = fileOf(key);
  file.watchers = { value: watcher, older: file.watchers };
  arm(file);
  return () => {
    file.watchers = without(file.watchers, watcher);
    arm(file);
  };
}

/** Like `watchFile`, for every file. It slows every guarded function down. */
export function watchAllFiles(watcher: Watcher): () => void {
  function set(watchers: Link<Watcher> | undefined): void {
    own.watchersOfAll = watchers;
    for (const key in own.files) arm(own.files[key]);
  }
  set({ value: watcher, older: own.watchersOfAll });
  return () => set(without(own.watchersOfAll, watcher));
}

/** Calls `onCall` as any guarded function starts, in the copies of these files that exist now. Returns the undo. */
export function guardModuleCopies(filenames: readonly string[], onCall: (filename: string) => void): () => void {
  const undos = filenames.flatMap((filename) => {
    const key = own.keysByName[filename];
    if (key === undefined) return [];
    const { loads } = fileOf(key);
    return watchFile(key, ({ copy }) => void (copy.ordinal <= loads && onCall(filename)));
  });
  return () => {
    for (const undo of undos) undo();
  };
}

/** Runs `enter`, which is to call the function or class of the pass. */
export function withPass<T>(pass: Pass, enter: () => T): T {
  const outer = own.pass;
  own.pass = pass;
  try {
    return enter();
  } finally {
    own.pass = outer;
  }
}

/** What the transform noted about a function or class, if it has a guard. */
export function definitionOf(value: unknown): Definition | undefined {
  if (typeof value !== 'function') return undefined;
  let definition = own.definitions.get(value);
  if (definition === undefined) {
    definition = internally(() => readDefinition(apply(state.nativeToString, value as AnyClass, []))) ?? null;
    own.definitions.set(value, definition);
  }
  return definition ?? undefined;
}
