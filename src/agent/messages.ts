import { MisuseError } from '../errors/errors';

const SETTINGS_EXAMPLE = '"doublecast": { "include": ["some-package"], "exclude": ["generated/**"] }';

function badSettings(file: string, problem: string, remedy = `Write it like this: ${SETTINGS_EXAMPLE}`): MisuseError {
  return new MisuseError(`${problem}\nWhere: ${file}\n${remedy}`);
}

export function unreadableManifest(file: string, reason: string): MisuseError {
  return badSettings(file, `doublecast cannot read its settings: ${reason}`, 'Make that file valid JSON, in UTF-8.');
}

export function misspeltSection(file: string, key: string): MisuseError {
  return badSettings(file, `The settings stand under "${key}", but doublecast reads them from "doublecast".`);
}

export function settingsNotAnObject(file: string, value: unknown): MisuseError {
  return badSettings(file, `The "doublecast" settings must be an object, not ${JSON.stringify(value)}.`);
}

export function unknownSetting(file: string, key: string): MisuseError {
  return badSettings(file, `"${key}" is not a doublecast setting. The settings are "include" and "exclude".`);
}

export function settingNotAList(file: string, key: string, value: unknown): MisuseError {
  return badSettings(file, `"doublecast.${key}" must be an array of non-empty strings, not ${JSON.stringify(value)}.`);
}

export function patternNotUtf8(file: string, key: string, pattern: string): MisuseError {
  return badSettings(
    file,
    `"doublecast.${key}" has "${pattern}", with bytes that are not UTF-8, so it would match nothing.`,
    'Save that file as UTF-8.',
  );
}

export function negatedPattern(file: string, key: string, pattern: string): MisuseError {
  return badSettings(
    file,
    `"doublecast.${key}" has the negated pattern "${pattern}".`,
    'Leave out the "!": name packages to instrument in "include", and files to leave alone in "exclude".',
  );
}

export function includeIsAPath(file: string, entry: string): MisuseError {
  return badSettings(
    file,
    `"doublecast.include" takes names of packages, but "${entry}" is a path.`,
    `Write the name as it is imported, such as "some-package". The project's own files need no entry.`,
  );
}

export function absoluteExclude(file: string, entry: string): MisuseError {
  return badSettings(
    file,
    `"doublecast.exclude" has the absolute path "${entry}".`,
    'Write it relative to that file, such as "generated/**".',
  );
}

export function includeIsOwnDependency(file: string, name: string): MisuseError {
  return badSettings(
    file,
    `"doublecast.include" names "${name}", which doublecast itself runs on and never instruments.`,
    'Remove it. Your own calls into that package can be mocked without an entry.',
  );
}

export function rejectedFile(filename: string, reason: string): string {
  return (
    `doublecast cannot parse ${filename} (${reason}), so it runs untouched: classes and functions that are mocked by ` +
    'reference stay real inside it. To silence this, list it under "doublecast": { "exclude": [...] } in package.json.'
  );
}

export function startedTooLate([first, ...others]: string[]): string {
  return (
    `doublecast started after ${first}${others.length > 0 ? ` and ${others.length} more` : ''} had loaded, so classes ` +
    'and functions that are mocked by reference stay real in there. Put doublecast first among the --require options ' +
    '(in NODE_OPTIONS, for a package that the runner loads), or list the file under "doublecast": { "exclude": [...] }.'
  );
}

export function esModulesOutOfReach(reasons: string[]): string {
  return (
    `doublecast instruments CommonJS only in this process (${reasons.join('; ')}). ` +
    'Classes and functions that are mocked by reference stay real inside ES modules. Run "npx doublecast doctor".'
  );
}

export function cannotRequireEsModule(file: string): MisuseError {
  return new MisuseError(
    `${file} is an ES module, and require() can neither run it again nor give it mocked modules.\n` +
      "Load it with import: await loadFresh(() => import('./module.js'))",
  );
}

export function importsNotRouted(): MisuseError {
  return new MisuseError(
    `In Node ${process.versions.node}, doublecast cannot see what import loads, so it cannot mock or reload modules.\n` +
      'Use the newest release of Node 20, 22, 24 or 26.',
  );
}

export function hoistedTooLate(specifier: string, file: string): MisuseError {
  return new MisuseError(
    `mockModule('${specifier}') at the top level of ${file} comes too late: the test file's other imports have been ` +
      'linked to the real module already.\nMove the call to the test file itself, or to a set-up file of the runner.',
  );
}

export function copyInVmPool(file: string): MisuseError {
  return new MisuseError(
    `${file} has to run again, but Vitest's vmThreads and vmForks pools let no plugin reach dependencies.\n` +
      "Set the pool to 'forks' or 'threads', or mock that package itself.",
  );
}

export function includeInVmPool(include: string[]): MisuseError {
  return new MisuseError(
    `"doublecast.include" names ${include.join(', ')}, but Vitest's vmThreads and vmForks pools let no plugin reach ` +
      "dependencies.\nSet the pool to 'forks' or 'threads', or remove the entry.",
  );
}

export function jestConfigNotAnObject(value: unknown): MisuseError {
  return new MisuseError(
    `withDoublecast() takes a Jest configuration, but was given ${typeof value === 'string' ? `"${value}"` : value}.\n` +
      "Write: module.exports = withDoublecast({ preset: 'ts-jest' })",
  );
}

export function presetNotFound(preset: string, rootDir: string): MisuseError {
  return new MisuseError(
    `withDoublecast() cannot find the Jest preset "${preset}" from ${rootDir}.\n` +
      'Install the preset, or set "rootDir" to the absolute path of the folder that has it.',
  );
}

export function transformerNotReady(path: string): MisuseError {
  return new MisuseError(
    `The Jest transformer ${path} starts asynchronously, and withDoublecast() was not told of it in advance.\n` +
      'Name it under "transform" in the configuration that you pass to withDoublecast().',
  );
}

export function transformerNotSynchronous(path: string, filename: string): MisuseError {
  return new MisuseError(
    `${filename} was loaded with require(), but its Jest transformer ${path} has no process() method.\n` +
      'Load the file with import, or use a transformer that also works synchronously.',
  );
}

export function transformerGaveNoCode(path: string, filename: string): MisuseError {
  return new MisuseError(
    `The Jest transformer ${path} gave no code for ${filename}.\nIts process() method must return { code: '...' }.`,
  );
}
