import { isObject, type Key } from '../../base/builtins';
import type { Location } from '../../base/location';
import { propertiesOf, tagOf } from '../../base/reflection';
import { type MisuseError, misuse } from '../../errors/errors';
import { formatValue } from '../../errors/format';
import { DEFAULT_EXPORT, type Fixed } from '../../replace/runtime/top-level';

interface Module {
  readonly file: string;
}

interface Variable {
  readonly top: Module;
  readonly name: string;
}

interface WrittenStub {
  readonly specifier: string;
  readonly only: readonly string[] | undefined;
}

function shown(file: string): string {
  const directory = globalThis.process?.cwd?.();
  const isBelow = directory !== undefined && file.startsWith(directory) && /[\\/]/.test(file[directory.length]);
  return isBelow ? file.slice(directory.length + 1) : file;
}

const quoted = (key: Key): string => `"${String(key)}"`;
const listed = (names: readonly string[]): string => names.map((name) => `'${name}'`).join(', ');
const filesOf = (modules: readonly Module[]): string => [...new Set(modules.map(({ file }) => shown(file)))].join(', ');

const described = ({ top, name }: Variable): string =>
  `${name === DEFAULT_EXPORT ? 'The default export' : quoted(name)} of ${shown(top.file)}`;

const written = ({ specifier, only }: WrittenStub): string =>
  `stubModuleInitializer('${specifier}'${only ? `, { only: [${listed(only)}] }` : ''})`;

const INCLUDE = 'For a dependency, add its package to package.json:\n  "doublecast": { "include": ["the-package"] }';
const bySpecifier = (caller: string): string => `${caller}('./the-module')`;

export function notAModule(caller: string, value: unknown): MisuseError {
  const isPromise = isObject(value) && tagOf(value) === 'Promise';
  return misuse(
    `${caller}() needs a module or its specifier, but got ${isPromise ? 'a promise' : formatValue(value)}.`,
    `Write, for example: ${caller}(await import('./orders')), or ${caller}('./orders')`,
  );
}

export function unknownModule(caller: string): MisuseError {
  return misuse(
    `${caller}() was given something that is not the whole of a module that the agent has instrumented.`,
    `Pass what require(), import() or "import * as" gives, or the specifier: ${bySpecifier(caller)}. ${INCLUDE}`,
  );
}

export function ambiguousModule(caller: string, modules: readonly Module[]): MisuseError {
  return misuse(
    `${caller}() cannot tell which module it was given, since that exports nothing of its own. It may be: ${filesOf(modules)}.`,
    `Pass its specifier: ${bySpecifier(caller)}`,
  );
}

export function unresolved(caller: string, specifier: string): MisuseError {
  return misuse(`${caller}('${specifier}') finds no such module.`, 'Write the specifier as this file would import it.');
}

export function notLoaded(caller: string, specifier: string, file: string): MisuseError {
  return misuse(
    `${caller}('${specifier}') needs ${shown(file)}, which has not loaded, or which the agent has not instrumented.`,
    `Import it first. ${INCLUDE}`,
  );
}

export function unknownName(key: Key, modules: readonly Module[], names: readonly string[]): MisuseError {
  return misuse(
    `${filesOf(modules)} has no top-level function, class or variable ${quoted(key)}. It has: ${names.join(', ') || 'none'}.`,
    'A name that it imports belongs to the module that exports it. A type or a `const enum` leaves nothing at run time.',
  );
}

export function ambiguousName(key: Key, variables: readonly Variable[]): MisuseError {
  return misuse(
    `Several modules export this same object, and each has its own ${quoted(key)}: ${filesOf(variables.map(({ top }) => top))}.`,
    `Pass the specifier of the one that you mean: ${bySpecifier('internals')}`,
  );
}

export function notYetDeclared(variable: Variable): MisuseError {
  return misuse(
    `${described(variable)} has no value yet: the module has not run as far as its declaration.`,
    'Wait until the module has loaded.',
  );
}

export function viewCannotBeRedefined(key: Key): MisuseError {
  return misuse(
    `${quoted(key)} cannot be redefined or deleted in what internals() gives, since it is a variable.`,
    `Write mockStatic(internals(module).${String(key)}), or replace(internals(module), '${String(key)}', value).`,
  );
}

export function notAHolder(value: unknown): MisuseError {
  return misuse(
    `replace() needs the object that holds the value, but got ${formatValue(value)}.`,
    "Write, for example: replace(config, 'retries', 0)",
  );
}

export function badReplaceArguments(): MisuseError {
  return misuse(
    'replace() needs three arguments: an object, the name of its property, and the new value.',
    "Write, for example: replace(process.env, 'DEBUG', undefined)",
  );
}

const MOST_KEYS_LISTED = 30;

export function noSuchKey(holder: object, key: Key): MisuseError {
  const keys = [...propertiesOf(holder).keys()].filter((name) => typeof name === 'string' && name !== '__esModule');
  const more = keys.length > MOST_KEYS_LISTED ? ', …' : '';
  return misuse(
    `replace() finds no property ${quoted(key)}. There are: ${keys.slice(0, MOST_KEYS_LISTED).join(', ') || 'none'}${more}.`,
    'For a variable that a module does not export, pass internals(module). To add a property, replace the whole object:\n' +
      `  replace(owner, 'options', { ...owner.options, ${String(key)}: value })`,
  );
}

const WHY_FIXED: Record<Fixed, [problem: string, remedy: string]> = {
  enum: [
    'it is a TypeScript enum or namespace, and compilers write its values straight into the code that uses them',
    'Replace the variable, or mock the function, that uses it.',
  ],
  using: ['it is declared with `using`', 'Mock its value in place, with spy() or mockStatic().'],
  'dynamic scope': [
    'it is a `const` that the module could assign to through `eval` or `with`, which must go on throwing',
    'Replace a property of its value, or mock the function that uses it.',
  ],
};

export function fixedVariable(variable: Variable, reason: Fixed): MisuseError {
  const [problem, remedy] = WHY_FIXED[reason];
  return misuse(`${described(variable)} cannot be replaced: ${problem}.`, remedy);
}

export function wholeExport(variable: Variable): MisuseError {
  return misuse(
    `${described(variable)} cannot be replaced: it is the whole of module.exports, so its importers would keep the real one.`,
    'Replace one of its properties, pass it to mockStatic(), or mock the module with mockModule().',
  );
}

export function fixedProperty(key: Key, isFrozen: boolean): MisuseError {
  return misuse(
    `The property ${quoted(key)} cannot be replaced: ${isFrozen ? 'its object is frozen' : 'its object does not let it change'}.`,
    `Replace the variable that holds the object: replace(module, 'config', { ...module.config, ${String(key)}: value }). ` +
      'If the object is the whole module, use mockModule().',
  );
}

export function arrayLength(): MisuseError {
  return misuse('The length of an array cannot be replaced.', "Replace the array: replace(holder, 'items', [])");
}

export function untracedExport(key: Key): MisuseError {
  return misuse(
    `The export ${quoted(key)} cannot be replaced: it leads to no variable that the agent can write. Its module is not ` +
      'instrumented, or it is a `const` beside a direct `eval`, an enum, or a copy that was made as the module was imported.',
    `Use mockStatic() for a function, or mockModule(). ${INCLUDE}`,
  );
}

export function boundAtImport(key: string, specifier: string, importer: string): MisuseError {
  return misuse(
    `${quoted(key)} cannot be replaced: the ES module ${shown(importer)} imports it from '${specifier}', which is no ES ` +
      'module, and so keeps the value that it got as it loaded.',
    `Use mockStatic() for a function, or load the importer afresh under mockModule('${specifier}', { exports: { ${key}: value } }).`,
  );
}

export function badEnvironmentName(key: Key): MisuseError {
  return misuse(
    `${quoted(key)} cannot be the name of an environment variable.`,
    "Write, for example: replace(process.env, 'PORT', '3000')",
  );
}

export function badEnvironmentValue(key: string, value: unknown): MisuseError {
  return misuse(
    `An environment variable holds text, but ${key} was given ${formatValue(value)}.`,
    'Pass a string with no NUL character in it, or undefined to unset the variable.',
  );
}

export function environmentConflict(key: string): MisuseError {
  return misuse(
    `A test that is running at the same time has given process.env.${key} another value, and a process has only one environment.`,
    'Run these tests one after the other.',
  );
}

export function builtInInitializer(stub: WrittenStub): MisuseError {
  return misuse(
    `${written(stub)} names a built-in module, which has nothing to hold back.`,
    'Use mockModule() to replace it.',
  );
}

export function comesTooLate(stub: WrittenStub, file: string, location: Location): MisuseError {
  return misuse(
    `${written(stub)} held nothing back: ${shown(file)} had run already, and was not loaded again.`,
    'Write the call at the top level of the test file, with literal arguments, so that it takes effect before the imports. ' +
      'Or load the module after it, with loadFresh().',
    location,
  );
}

export function neverLoaded(stub: WrittenStub, file: string, location: Location): MisuseError {
  return misuse(
    `${written(stub)} held nothing back: ${shown(file)} was not loaded, or the agent did not instrument it.`,
    `Import the module. TypeScript drops an import whose names are not used. ${INCLUDE}`,
    location,
  );
}

const ASSIGNMENTS_RUN =
  'A declaration or an assignment, such as `const server = app.listen()`, is not held back: mock what it calls.';

export function unmatchedCalls(stub: WrittenStub, names: string[], known: string[], location: Location): MisuseError {
  return misuse(
    `${written(stub)} held back no statement that calls ${listed(names)}. ` +
      `The statements that can be held back call: ${listed(known) || 'nothing'}.`,
    `Check the name. ${ASSIGNMENTS_RUN}`,
    location,
  );
}

export function nothingToHold(stub: WrittenStub, location: Location): MisuseError {
  return misuse(
    `${written(stub)} held nothing back: the module ran no statement that only acts.`,
    ASSIGNMENTS_RUN,
    location,
  );
}

export function nothingHeld(file: string): MisuseError {
  return misuse(
    `No statement of ${shown(file)} is being held back.`,
    "Write this before the module loads, or at the top level of the test file: stubModuleInitializer('./the-module');",
  );
}

export function alreadyRun(file: string): MisuseError {
  return misuse(
    `The initializer of ${shown(file)} has been run already, and it runs only once.`,
    'Use loadFresh() to get a copy whose initializer is still held back.',
  );
}
