import fs from 'node:fs';
import type { LoadFnOutput, LoadHookContext, ResolveFnOutput, ResolveHookContext } from 'node:module';
import { internally } from '../../../base/activity';
import { callSites } from '../../../base/call-sites';
import { beforeEachPatch } from '../../../replace/patch';
import { answerRequest, used } from './es-module-protocol';
import type { Instrumenter } from './instrumenter';
import { instrumentLoaded } from './loaded-module';
import { needResolveHook, offerResolveHook } from './resolve-hook';
import { routeImport } from './route-imports';
import { stayOutermost } from './stay-outermost';

type NextLoad = (url: string, context: LoadHookContext) => LoadFnOutput;
type NextResolve = (specifier: string, context: Partial<ResolveHookContext>) => ResolveFnOutput;
type Hooks = { resolve?: unknown; load: unknown };
type RegisterHooks = (hooks: Hooks) => { deregister(): void };

/** It loads nothing, and its caller wants the address of the file. Hooks are not told, so the stack must show it. */
function isImportMetaResolve(): boolean {
  const frames = callSites(resolve, 8).filter((site) => site.getFileName()?.startsWith('node:internal/modules/esm/'));
  const asker = frames.findIndex((site) => site.getFunctionName() === 'resolveSync') + 1;
  return asker > 0 && frames[asker]?.getFunctionName() === 'resolve' && frames[asker].getTypeName() !== 'ModuleLoader';
}

/** It runs `internally`, since Node finds the real path of a module through the public `fs`, which a test may have mocked. */
function resolve(specifier: string, context: ResolveHookContext, next: NextResolve): ResolveFnOutput {
  return internally(() => {
    const answer = answerRequest(specifier, context, next);
    if (answer) return answer;
    let found: ResolveFnOutput | undefined;
    function tryToResolve(): ResolveFnOutput | undefined {
      try {
        found = next(specifier, context);
      } catch {
        // It may be a virtual module. If not, the second attempt throws again.
      }
      return found;
    }
    // `require` has been routed already.
    const routed = context.importAttributes && routeImport(specifier, context.parentURL, tryToResolve);
    return routed && !isImportMetaResolve() ? used(routed) : (found ?? next(specifier, context));
  });
}

/** Instruments and routes what `import` loads, by `module.registerHooks`. */
export function hookImportInThread(instrumenter: Instrumenter): void {
  function load(url: string, context: LoadHookContext, nextLoad: NextLoad): LoadFnOutput {
    return internally(() => {
      const loaded = nextLoad(url, context);
      // For `require` this is too early: ts-node and its like have not had their turn.
      const isRequired = context.importAttributes === undefined;
      return isRequired ? loaded : instrumentLoaded(instrumenter, url, loaded, true);
    });
  }

  let hooks: Hooks = { load };
  let registered: ReturnType<RegisterHooks> | undefined;
  const registerAgain = stayOutermost<RegisterHooks>('registerHooks', (registerHooks) => {
    registered?.deregister();
    registered = registerHooks(hooks);
  });
  // Having a resolve hook slows every `require` by a sixth, so it waits until it is needed.
  offerResolveHook(() => {
    hooks = { resolve, load };
    registerAgain();
  });
  beforeEachPatch((holder) => {
    if (holder === fs) needResolveHook();
  });
}
