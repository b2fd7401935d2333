import { type MisuseError, misuse } from '../../errors/errors';

function mockThenLoad(specifier: string): string {
  return `call mockModule('${specifier}', …) in a test or hook, and then load the module with loadFresh().`;
}

export function exportNotGivenYet(specifier: string, name: string): MisuseError {
  return misuse(
    `The export "${name}" of '${specifier}' was used while the test file's imports were loading. Its value needs ` +
      'something of that file, which has not run yet.',
    `Write the value so that it names no variable or import, or ${mockThenLoad(specifier)}`,
  );
}

export function exportGivenTooLate(specifier: string, name: string): MisuseError {
  return misuse(
    `The value for the export "${name}" of '${specifier}' comes too late: the test file's imports have taken that export.`,
    `Write it in the call itself, as in { exports: { ${name}: 1 } }, with no variable or import, or ${mockThenLoad(specifier)}`,
  );
}

export function noRealConstructor(caller: string, name: string): MisuseError {
  return misuse(
    `${caller}(${name}) would run the real constructor, but that class is part of a mocked module, whose code never runs.`,
    'Use mockConstruction() for its instances, or leave the module unmocked.',
  );
}

export function optionNotForExport(option: string, name: string): MisuseError {
  return misuse(
    `mockConstruction(${name}) cannot take the option "${option}": that class is part of a mocked module, and a deep double already.`,
    'There it takes "onConstruct" and "props". Stub the rest on the handle\'s anyInstance.',
  );
}
