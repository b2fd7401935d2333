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

let mocksMade = 0;

/** One call of `mockModule`: which module it means, and for whom it holds. */
export class MockedModule {
  readonly id = ++mocksMade;
  readonly scope = currentScope();
  readonly testFile = confiningTestFile();

  /** `files` is empty for a virtual module. */
  constructor(
    readonly specifier: string,
    readonly callingFile: string,
    readonly files: readonly string[],
    readonly exports: MockedExports,
  ) {}

  get isBuiltIn(): boolean {
    return this.files[0]?.startsWith('node:') === true;
  }

  /** Whether it holds for the running code, which a concurrent test or another test file's does not. */
  holdsNow(askingFile?: string): boolean {
    return this.scope.open && this.scope.contains(currentScope()) && holdsInTestFile(this.testFile, askingFile);
  }

  /** Whether this is the module that `specifier` means in the file `from`, where it resolves to `file` or to nothing. */
  standsFor(specifier: string, from: string, file: string | undefined): boolean {
    if (file !== undefined && this.files.includes(file)) return true;
    // A package may be installed twice, and the mock is meant for both.
    const isPackage = !isPath(specifier) && (file === undefined || moduleHost().kindOf(file) === 'dependency');
    if (isPackage && specifier === this.specifier) return true;
    return file === undefined && virtualName(specifier, from) === virtualName(this.specifier, this.callingFile);
  }

  /** Whether `file` belongs to a package that may load this module, and so must run again to get the mock. */
  isBehindPackageOf(file: string): boolean {
    if (moduleHost().kindOf(file) !== 'dependency') return false;
    if (this.isBuiltIn) return dependsOnBuiltIn(file, this.files[0]);
    const name = packageName(this.files[0] ?? `/node_modules/${this.specifier}`);
    return name !== undefined && dependsOnPackage(file, name);
  }
}
