// How the top-level `mockModule` calls of a file travel from the transform to the registry.

export interface HoistedMock {
  specifier: string;
  virtual: boolean;
  /** The text of each value in `exports`, or `null` where it needs something that the file has yet to make. */
  exports: Record<string, string | null>;
}

export interface HoistedMocks {
  file: string;
  mocks: HoistedMock[];
  /** The specifiers of its `stubModuleInitializer` calls, whose modules must be loaded anew for this file. */
  reloads: string[];
}

/** The name of the global symbol under which a host takes them. */
export const HOIST = 'doublecast.hoistMocks';

const CALL = `globalThis[Symbol.for("${HOIST}")]?.(`;
const DATA_URL = 'data:text/javascript;base64,';

/** A statement that hands them over, for a file whose imports are calls. */
export function hoistingStatement(hoisted: HoistedMocks): string {
  // The agent adds no line, and JSON leaves these two line breaks as they are.
  const json = JSON.stringify(hoisted).replace(/[\u2028\u2029]/g, (line) => `\\u${line.charCodeAt(0).toString(16)}`);
  return `${CALL}${json});`;
}

/** The same as a module to import first. Node and Jest link all imports before any runs, so they read it instead. */
export function hoistingSpecifier(hoisted: HoistedMocks): string {
  return DATA_URL + Buffer.from(hoistingStatement(hoisted)).toString('base64');
}

let start: string | undefined;

/** Whether `text` holds a `hoistingSpecifier`. */
export function hasHoistingSpecifier(text: string): boolean {
  // Base64 encodes three characters at a time.
  start ??= DATA_URL + btoa(CALL.slice(0, CALL.length - (CALL.length % 3)));
  return text.includes(start);
}

export function readHoistingSpecifier(specifier: string): HoistedMocks | undefined {
  if (!specifier.startsWith(DATA_URL) || !hasHoistingSpecifier(specifier)) return undefined;
  return JSON.parse(
    Buffer.from(specifier.slice(DATA_URL.length), 'base64').toString().slice(CALL.length, -');'.length),
  );
}
