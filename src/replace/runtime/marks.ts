// What the transform writes and the runtime reads back.

/** The variable, and the property of the global object, through which instrumented code reaches its hooks. */
export const HOOKS = '__dc';

// The space keeps a preceding division sign from forming `//`.
export const OPEN = ' /*<~*/';
export const CLOSE = '/*~>*/';
/** Ends an insertion and comments out the source's own `(`, which follows it. */
export const CLOSE_OVER_PARENTHESIS = '/*~>(*/';

// The text of `() => send` ends with its last token, before the closing mark.
const INSERTION = / \/\*<~\*\/.*?(?:\/\*~>(\(?)\*\/|$)/g;

/** The text as it was before the transform. */
export function withoutInsertions(code: string): string {
  return code.includes(OPEN) ? code.replace(INSERTION, '$1') : code;
}

/** Whether the transform has been over this source already. */
export function isInstrumented(code: string): boolean {
  return code.includes(`;${HOOKS}.loaded("`);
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
  const [, classId, list] = /\/\*private (\S+) ([^*]+)\*\/\s*\/\*~>\*\/\s*\}$/.exec(classText) ?? [];
  if (list === undefined) return undefined;
  const methods = list.split(' ').map((entry) => ({ name: entry.replace(/^static/, ''), isStatic: entry[0] !== '#' }));
  return { classId, methods };
}
