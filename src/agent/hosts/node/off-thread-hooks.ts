import type Module from 'node:module';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { internally } from '../../../base/activity';
import { apply } from '../../../base/builtins';
import { importsNotRouted } from '../../messages';
import { entryPath } from '../../own-package';
import type { Settings } from '../../settings/find';
import { useRequest } from './es-module-protocol';
import { beforeSourceLookUp } from './es-module-sources';
import { beforeLookUp } from './insertions';
import type { Notice } from './instrumenter';
import { offerResolveHook } from './resolve-hook';
import { resolveImport, routeImport } from './route-imports';
import { stayOutermost } from './stay-outermost';

/** It reaches the agent by `require`, so the user's own hooks never see the agent's files. */
function hooksModule(turn: number): string {
  const path = JSON.stringify(entryPath('loader-thread'));
  const source = `import { createRequire } from 'node:module';
    export const { initialize, resolve, load } = createRequire(${path})(${path}).createHooks(${turn});`;
  return `data:text/javascript,${encodeURIComponent(source)}`;
}

/** What Node sends its loader thread. Only an `import` has a port, since `import.meta.resolve` waits for the answer. */
interface LoaderRequest {
  method?: string;
  args: [specifier: string, parentURL: string | undefined];
  port?: unknown;
}

/**
 * Routes each `import` on its way to the loader thread. That thread knows neither the mocks nor which test is asking,
 * and cannot ask this one, which may be blocked waiting for it. Only releases that will not change again come here.
 */
function routeRequestsToLoader(): void {
  const { postMessage } = Worker.prototype;
  let hasSeenRequest = false;
  Worker.prototype.postMessage = function (this: Worker, ...args) {
    const request = args[0] as LoaderRequest | undefined;
    if (this.constructor.name === 'InternalWorker' && request?.method === 'resolve') {
      hasSeenRequest = true;
      const [specifier, parentURL] = request.args;
      const resolve = () => resolveImport(specifier, parentURL as string);
      const routed = request.port ? internally(() => routeImport(specifier, parentURL, resolve)) : undefined;
      if (routed) request.args[0] = useRequest(routed);
    }
    apply(postMessage, this, args);
  };
  offerResolveHook(() => {
    if (!hasSeenRequest) resolveImport('node:module', 'file:///');
    if (!hasSeenRequest) throw importsNotRouted();
  });
}

/** Instruments and routes what `import` loads, by `module.register`, on Node's loader thread. */
export function hookImportOffThread(settings: Settings, notify: (notice: Notice) => void): void {
  const { port1: here, port2: port } = new MessageChannel();
  let turn = 0;
  stayOutermost<typeof Module.register>('register', (register) => {
    register(hooksModule(turn), turn++ === 0 ? { data: { settings, port }, transferList: [port] } : {});
  });

  function catchUp(): void {
    for (let next = receiveMessageOnPort(here); next; next = receiveMessageOnPort(here)) notify(next.message);
  }
  here.on('message', notify).unref();
  beforeLookUp(catchUp);
  beforeSourceLookUp(catchUp);
  routeRequestsToLoader();
  process.once('beforeExit', catchUp);
}
