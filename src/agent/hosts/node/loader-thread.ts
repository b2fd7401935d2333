import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import type { MessagePort } from 'node:worker_threads';
import type { Settings } from '../../settings/find';
import { answerRequest } from './es-module-protocol';
import { createInstrumenter, type Instrumenter } from './instrumenter';
import { instrumentLoaded } from './loaded-module';

interface Hooks {
  initialize: InitializeHook<{ settings: Settings; port: MessagePort } | undefined>;
  resolve: ResolveHook;
  load: LoadHook;
}

let instrumenter: Instrumenter;
let newestTurn = 0;

/** The hooks for one registration. They cannot be removed, so all but the newest let modules pass. */
export function createHooks(turn: number): Hooks {
  return {
    initialize(data) {
      if (data) instrumenter = createInstrumenter(data.settings, (notice) => data.port.postMessage(notice));
      newestTurn = turn;
    },
    resolve(specifier, context, nextResolve) {
      return answerRequest(specifier, context, nextResolve) ?? nextResolve(specifier, context);
    },
    async load(url, context, nextLoad) {
      const isOutermost = turn === newestTurn;
      const loaded = await nextLoad(url, context);
      return isOutermost ? instrumentLoaded(instrumenter, url, loaded, false) : loaded;
    },
  };
}
