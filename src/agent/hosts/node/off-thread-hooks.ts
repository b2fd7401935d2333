import type Module from 'node:module';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { entryPath } from '../../own-package';
import type { Settings } from '../../settings/find';
import { beforeLookUp } from './insertions';
import type { Notice } from './instrumenter';
import { stayOutermost } from './stay-outermost';

/** It reaches the agent by `require`, so the user's own hooks never see the agent's files. */
function hooksModule(turn: number): string {
  const path = JSON.stringify(entryPath('loader-thread'));
  const source = `import { createRequire } from 'node:module';
    export const { initialize, load } = createRequire(${path})(${path}).createHooks(${turn});`;
  return `data:text/javascript,${encodeURIComponent(source)}`;
}

/** Instruments what `import` loads, by `module.register`, on Node's loader thread. */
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
  process.once('beforeExit', catchUp);
}
