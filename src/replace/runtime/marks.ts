// What the transform writes and the runtime reads back.

/** The variable, and the property of the global object, through which instrumented code reaches its hooks. */
export const HOOKS = '__dc';

/** The variable that holds a file's `FileCopy`. */
export const FILE = '__dc$file';

// The space keeps a preceding division sign from forming `//`.
export const OPEN = ' /*<~*/';
export const CLOSE = '/*~>*/';
/** Ends an insertion and comments out the source's own `(`, which follows it. */
export const CLOSE_OVER_PARENTHESIS = '/*~>(*/';

/** The `(` that is put before the parameter of `x => …`. The function's text starts with it, so its mark follows it. */
export const OPEN_PARAMETERS = '(/*<~(*/';

// The text of `() => send` ends with its last token, before the closing mark.
const INSERTION = /\(\/\*<~\(\*\/| \/\*<~\*\/.*?(?:\/\*~>(\(?)\*\/|$)/g;

/** The text as it was before the transform. */
export function withoutInsertions(code: string): string {
  return code.includes(OPEN) ? code.replace(INSERTION, '$1') : code;
}

/** Whether the transform has been over this source already. */
export function isInstrumented(code: string): boolean {
  return code.includes(`;var ${FILE}=${HOOKS}.loaded("`);
}

/** The words of the comment with this tag at the very end of a function or class. One further in is a nested one's. */
function closingComment(text: string, tag: string): string[] | undefined {
  const start = text.lastIndexOf(`/*${tag} `);
  if (start < 0) return undefined;
  return /^\/\*\w+ ([^*]+)\*\/(?:\s|\/\*[^*]*\*\/)*\}$/.exec(text.slice(start))?.[1].split(' ');
}

/** A function or a class in an instrumented file, which has a guard. */
export interface Definition {
  /** The key of the file. */
  readonly file: string;
  /** Its name and a count, as in `send:0`. With `file`, it is the same in every copy of the module. */
  readonly id: string;
  /** A `generator` starts its body late, and a `destructuring` arrow function does not know its arguments. */
  readonly kind: 'function' | 'generator' | 'destructuring' | 'class' | 'subclass';
  /** Whether each evaluation of the file makes just one. Otherwise it is a closure. */
  readonly isMadeOnce: boolean;
  /** Whether its guard tells `this`. That of an arrow function does only if it is a field of that object. */
  readonly tellsReceiver: boolean;
  /** The fields that it initializes with a literal, as a constructor. */
  readonly literalFields: readonly string[];
}

export function writeDefinition({ file, id, kind, isMadeOnce, tellsReceiver, literalFields }: Definition): string {
  return `/*defines ${[file, id, kind, Number(isMadeOnce), Number(tellsReceiver), ...literalFields].join(' ')}*/`;
}

export function readDefinition(text: string): Definition | undefined {
  const words = closingComment(text, 'defines');
  if (words === undefined) return undefined;
  const [file, id, kind, once, receiver, ...literalFields] = words;
  return {
    file,
    id,
    kind: kind as Definition['kind'],
    isMadeOnce: once === '1',
    tellsReceiver: receiver === '1',
    literalFields,
  };
}

export interface PrivateMethod {
  /** With its `#`. */
  readonly name: string;
  readonly isStatic: boolean;
}

/** A comment for the end of a class body. It costs nothing at run time, and travels with the class's text. */
export function writePrivateMethods(classId: string, methods: readonly PrivateMethod[]): string {
  return `/*private ${classId} ${methods.map(({ name, isStatic }) => (isStatic ? `static${name}` : name)).join(' ')}*/`;
}

export function readPrivateMethods(classText: string): { classId: string; methods: PrivateMethod[] } | undefined {
  const [classId, ...list] = closingComment(classText, 'private') ?? [];
  if (classId === undefined) return undefined;
  const methods = list.map((entry) => ({ name: entry.replace(/^static/, ''), isStatic: entry[0] !== '#' }));
  return { classId, methods };
}
