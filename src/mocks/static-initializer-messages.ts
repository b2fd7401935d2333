import type { Location } from '../base/location';
import { type MisuseError, misuse } from '../errors/errors';

interface WrittenStub {
  readonly className: string;
  readonly file: string | undefined;
  readonly location?: Location;
}

interface FoundClass {
  readonly names: readonly string[];
  readonly file: string;
}

const written = ({ className, file }: WrittenStub): string =>
  `stubStaticInitializer('${className}'${file === undefined ? '' : `, { file: '${file}' }`})`;

export function notAClassName(): MisuseError {
  return misuse(
    'stubStaticInitializer takes the name of a class, as a string: by the time the class itself can be passed, it has initialized.',
    "Write: stubStaticInitializer('Trouble');",
  );
}

export function badInitializerOptions(className: string): MisuseError {
  return misuse(
    'The only option of stubStaticInitializer is `file`, a path or a part of one.',
    `Write: ${written({ className, file: 'src/legacy.ts' })};`,
  );
}

export function alreadyInitialized(stub: WrittenStub, site: FoundClass): MisuseError {
  return misuse(
    `${written(stub)} comes too late: the class in ${site.file} has already initialized.`,
    'Write the call at the top level of the test file, with literal arguments, so that it takes effect before the imports. ' +
      'If another file loads the class earlier, write it there too. If you mean another class of that name, add { file }.',
  );
}

export function unmatchedStubs(stubs: readonly WrittenStub[], sites: readonly FoundClass[]): MisuseError {
  const problems = stubs.map((stub) => {
    const lowerCase = stub.className.toLowerCase();
    const near = sites.filter(({ names }) => names.some((name) => name.toLowerCase() === lowerCase));
    const hints = near.map(({ names, file }) => `\n  There is ${names[0]} in ${file}.`);
    return `${written(stub)} held nothing back: no such class with a static initializer was loaded.${hints.join('')}`;
  });
  return misuse(
    problems.join('\n'),
    'Check the name, and that the class has a static block or a computed static field. ' +
      'For a class in a dependency, add its package to package.json:\n  "doublecast": { "include": ["the-package"] }',
    stubs[0].location,
  );
}

export function notAClass(): MisuseError {
  return misuse('runStaticInitializer takes the class itself.', 'Write: runStaticInitializer(Trouble);');
}

export function nothingHeld(className: string): MisuseError {
  return misuse(
    `No static initializer of ${className} is being held back.`,
    `Write this at the top level of the test file: ${written({ className, file: undefined })};`,
  );
}

export function alreadyRun(className: string): MisuseError {
  return misuse(
    `The static initializer of ${className} has been run already, and it runs only once.`,
    'Load the module afresh to get a class whose initializer is still held back.',
  );
}
