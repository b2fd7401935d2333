import { nodeModule } from '../../base/builtins';
import { currentScope } from '../../scope/context';
import { moduleHost } from './host';
import { dependsOnBuiltIn, dependsOnPackage, packageName } from './packages';
import { confiningTestFile, holdsInTestFile } from './test-file';

/** What importers get in the place of a mocked module. */
export interface MockedExports {
  /** The value of `require`, with every export as a property. */
  readonly value: object;
  /** The names that the module's text exports, and those that the test gave values for. */
  names(): string[];
  /** For the bindings of an ES module: calls `update` now, and again when the test gives values. */
  bind(update: (read: (name: string) => unknown) => void): void;
}

const isPath = (specifier: string): boolean => /^(\.\.?([\\/]|$)|[\\/]|[A-Za-z]:[\\/])/.test(specifier);

/** The same for every way to name a module that has no file: `./native`, `../src/native.js`. */
function virtualName(specifier: string, from: string): string {
  if (!isPath(specifier)) return specifier;
  const path = nodeModule('node:path') as typeof import('node:path');
  return path.resolve(path.dirname(from), specifier).replace(/\.[cm]?[jt]sx?$/, '');
}

let changesMade = 0;

/** A module that loads in another way for a while: it is mocked, or its initializer is held back. */
export class ModuleChange {
  readonly id = ++changesMade;
  readonly scope = currentScope();
  readonly testFile = confiningTestFile();

  /** `files` is empty for a virtual module. */
  constructor(
    readonly specifier: string,
    readonly callingFile: string,
    readonly files: readonly string[],
  ) {}

  get isBuiltIn(): boolean {
    return this.files[0]?.startsWith('node:') === true;
  }

  /** Whether it was made for the same stretch of the run as one that is made now. */
  get isOfThisScope(): boolean {
    return this.scope === currentScope() && this.testFile === confiningTestFile();
  }

  /** Whether it holds for the running code, which a concurrent test or another test file's does not. */
  holdsNow(askingFile?: string): boolean {
    return this.scope.open && this.scope.contains(currentScope()) && holdsInTestFile(this.testFile, askingFile);
  }

  /** Whether this is the module that `specifier` means in the file `from`, where it resolves to `file` or to nothing. */
  standsFor(specifier: string, from: string, file: string | undefined): boolean {
    if (file !== undefined && this.files.includes(file)) return true;
    // A package may be installed twice, and the change is meant for both.
    const isPackage = !isPath(specifier) && (file === undefined || moduleHost().kindOf(file) === 'dependency');
    if (isPackage && specifier === this.specifier) return true;
    return file === undefined && virtualName(specifier, from) === virtualName(this.specifier, this.callingFile);
  }

  /** Whether `file` belongs to a package that may load this module, and so must run again to meet the change. */
  isBehindPackageOf(file: string): boolean {
    if (moduleHost().kindOf(file) !== 'dependency') return false;
    if (this.isBuiltIn) return dependsOnBuiltIn(file, this.files[0]);
    const name = packageName(this.files[0] ?? `/node_modules/${this.specifier}`);
    return name !== undefined && dependsOnPackage(file, name);
  }
}

export class MockedModule extends ModuleChange {
  constructor(
    specifier: string,
    callingFile: string,
    files: readonly string[],
    readonly exports: MockedExports,
  ) {
    super(specifier, callingFile, files);
  }
}
