// A module that loaded before the mock keeps the real thing. Its use is refused, so that no real code runs in silence.
import { internally } from '../base/activity';
import { type AnyFunction, isObject, ownKeys } from '../base/builtins';
import { absolutePosition, captureLocation, type Location, stackFrames } from '../base/location';
import { isClass, isNative } from '../base/reflection';
import { constructionSite, functionSite } from '../replace/agent-sites';
import { canPatch } from '../replace/patch';
import { methodSite } from '../replace/property-sites';
import { untilScopeEnds } from '../replace/replacement';
import { guardModuleCopies } from '../replace/runtime/definitions';
import type { Layer, Site } from '../replace/site';
import { currentScope } from '../scope/context';
import { realCodeCalled, realModuleInUse } from './messages';
import { moduleHost } from './registry/host';
import { importersOf } from './registry/import-graph';
import type { MockedModule } from './registry/module-change';
import { packageFolder } from './registry/packages';
import { isTestFile } from './registry/test-file';

/** The code under test may swallow the error, so the scope reports it too, unless its test has failed with it. */
function refuse(error: Error): never {
  currentScope().checkAtEnd({ failure: () => error });
  throw error;
}

/** Where the guarded function was called. The frames above that are the agent's, and then its own. */
function callerOfGuarded(): Location {
  const frames = stackFrames(captureLocation(callerOfGuarded, 20));
  const own = frames.findIndex(
    (frame) => moduleHost().kindOf(absolutePosition({ stack: frame }) ?? '') !== 'doublecast',
  );
  return { stack: frames.slice(own + 1).join('\n') };
}

/** Guards what has loaded so far, for as long as `mock` holds. Call it before the mock is registered. */
export function guardRealModule(mock: MockedModule): void {
  const importers = importersOf(mock).filter(({ file }) => file !== mock.callingFile && !isTestFile(file));
  const ownFiles = mock.files.filter((file) => moduleHost().kindOf(file) === 'project');
  // One that imports it only when it is called will get the mock.
  const holders = importers.filter(({ asItLoads }) => asItLoads).map(({ file }) => file);
  if (holders.length + ownFiles.length > 0) {
    const onCall = (file: string): void =>
      internally(() => {
        if (!mock.holdsNow()) return;
        refuse(
          ownFiles.includes(file)
            ? realCodeCalled(mock.specifier, 'a function', callerOfGuarded())
            : realModuleInUse(mock.specifier, file, callerOfGuarded()),
        );
      });
    mock.scope.onClose(guardModuleCopies([...holders, ...ownFiles], onCall));
  }
  // The runner needs the built-ins itself.
  if (importers.length > 0 && !mock.isBuiltIn) guardPackage(mock);
}

function valuesOf(holder: unknown): [name: string, value: unknown][] {
  if (!isObject(holder)) return [];
  return ownKeys(holder).flatMap((key) => {
    const value = Object.getOwnPropertyDescriptor(holder, key)?.value;
    return typeof key === 'string' && key !== 'constructor' ? [[key, value]] : [];
  });
}

/** A holder can hand out what it made with the package, as in `module.exports = new Pool()`. */
function guardPackage(mock: MockedModule): void {
  const folder = packageFolder(mock.files[0] ?? '');
  // The rest of a package stays usable when only a subpath is mocked.
  const isWhole = folder?.replaceAll('\\', '/').endsWith(`/node_modules/${mock.specifier}`) === true;
  const isMeant = (file: string): boolean => (isWhole ? packageFolder(file) === folder : mock.files.includes(file));
  const owner = untilScopeEnds(mock.scope);
  const guarded = new Set<unknown>();

  function guard(site: Site, what: string): void {
    const layer: Layer = {
      handle(call) {
        internally(() => mock.holdsNow() && refuse(realCodeCalled(mock.specifier, what)), call.manner.boundary);
        return call.proceed(call.self, call.args);
      },
    };
    site.add(owner, layer);
  }

  for (const [file, exports] of folder === undefined ? [] : moduleHost().loadedCommonJs(isMeant)) {
    for (const [name, value] of [[mock.specifier, exports], ...valuesOf(exports)] as [string, AnyFunction][]) {
      if (typeof value !== 'function' || guarded.has(value) || isNative(value)) continue;
      guarded.add(value);
      if (!isClass(value)) {
        if (mock.files.includes(file)) guard(functionSite(value), `${name}()`);
        continue;
      }
      if (mock.files.includes(file)) guard(constructionSite(value), `new ${name}()`);
      for (const [key, method] of valuesOf(value.prototype)) {
        const isReplaceable = typeof method === 'function' && canPatch(value.prototype, key, 'value');
        if (isReplaceable) guard(methodSite(value.prototype, key), `the method ${key}()`);
      }
    }
  }
}
