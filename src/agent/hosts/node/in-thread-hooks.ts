import fs from 'node:fs';
import type { LoadFnOutput, LoadHookContext } from 'node:module';
import { activity, internally } from '../../../base/activity';
import type { Instrumenter } from './instrumenter';
import { instrumentLoaded } from './loaded-module';
import { stayOutermost } from './stay-outermost';

type NextLoad = (url: string, context: LoadHookContext) => LoadFnOutput;
type Hooks = { resolve?: unknown; load: unknown };
type RegisterHooks = (hooks: Hooks) => { deregister(): void };

/** Node finds the real path of a module through the public `fs`, which a test may have mocked. */
function resolve(specifier: string, context: object, next: (specifier: string, context: object) => unknown): unknown {
  return internally(() => next(specifier, context));
}

/** Instruments what `import` loads, by `module.registerHooks`. */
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
  activity.beforePatch = (holder) => {
    if (holder !== fs || hooks.resolve) return;
    hooks = { resolve, load };
    registerAgain();
  };
}
