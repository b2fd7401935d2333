// Which modules have their initializers held back, and for whom.
import type { Location } from '../../base/location';
import { state } from '../../replace/runtime/state';
import { addModuleStub, type ModuleStub, outlineOf, topLevels } from '../../replace/runtime/top-level';
import { currentScope } from '../../scope/context';
import { builtInName, resolveModule } from '../registry/host';
import { registerReload } from '../registry/reloads';
import { confiningTestFile, holdsInTestFile } from '../registry/test-file';
import * as report from './messages';

/** A call of `stubModuleInitializer`. */
export interface StubRequest {
  readonly from: string;
  readonly specifier: string;
  readonly only: readonly string[] | undefined;
}

/** `listen` picks `app.listen` too. */
const picks = (name: string, call: string): boolean => call === name || call.endsWith(`.${name}`);

class HeldModule implements ModuleStub {
  readonly scope = currentScope();
  private readonly testFile = confiningTestFile();
  /** Absent until the test's own call has run; the hoisted copy of that call comes first. */
  location: Location | undefined;
  hasMetModule = false;
  private hasHeld = false;
  private readonly unmatched: Set<string>;

  constructor(
    readonly request: StubRequest,
    private readonly files: readonly string[],
  ) {
    this.unmatched = new Set(request.only);
  }

  concerns(file: string): boolean {
    const isMeant = this.files.includes(file) && this.scope.contains(currentScope()) && holdsInTestFile(this.testFile);
    this.hasMetModule ||= isMeant;
    return isMeant;
  }

  holds(calls: readonly string[]): boolean {
    const matched = this.request.only?.filter((name) => calls.some((call) => picks(name, call)));
    for (const name of matched ?? []) this.unmatched.delete(name);
    this.hasHeld ||= matched?.length !== 0;
    return matched?.length !== 0;
  }

  /** What the module's statements call, whether or not they were reached. */
  private get calls(): string[] {
    for (const top of topLevels()) {
      if (this.files.includes(top.file)) return [...new Set(outlineOf(top).statements.flatMap(({ calls }) => calls))];
    }
    return [];
  }

  /** The error for a stub that did not do what it says. */
  failure(): Error | undefined {
    const { request, location, files } = this;
    // Without a location only the hoisted call ran: the file failed to load, and that is the error to see.
    if (location === undefined) return undefined;
    if (!this.hasMetModule) {
      const hasRun = files.some((file) => state.files.has(file));
      return (hasRun ? report.comesTooLate : report.neverLoaded)(request, files[0], location);
    }
    if (this.unmatched.size > 0) return report.unmatchedCalls(request, [...this.unmatched], this.calls, location);
    return this.hasHeld ? undefined : report.nothingToHold(request, location);
  }
}

const hoisted = new Set<HeldModule>();

function add(request: StubRequest, files: readonly string[]): HeldModule {
  const stub = new HeldModule(request, files);
  stub.scope.onClose(addModuleStub(stub));
  stub.scope.checkAtEnd({ needsEveryTest: true, failure: () => stub.failure() });
  return stub;
}

/** Does the work of a top-level call before the test file's imports. The call itself reports what is wrong with it. */
export function hoistStub(from: string, specifier: string, only?: readonly string[]): void {
  const files = resolveModule(specifier, from);
  if (files.length > 0) hoisted.add(add({ from, specifier, only }, files));
}

export function placeStub(request: StubRequest, location: Location): void {
  const files = resolveModule(request.specifier, request.from);
  if (files.length === 0) throw report.unresolved('stubModuleInitializer', request.specifier);
  if (builtInName(request.specifier)) throw report.builtInInitializer(request);
  registerReload(request.specifier, request.from, files);
  const early = [...hoisted].find((stub) => JSON.stringify(stub.request) === JSON.stringify(request));
  const stub = early ?? add(request, files);
  hoisted.delete(stub);
  stub.location = location;
  // The module has loaded in between, so a wrong name in `only` shows now, when the test has not yet gone astray.
  const failure = stub.hasMetModule ? stub.failure() : undefined;
  if (failure === undefined) return;
  stub.location = undefined;
  throw failure;
}
