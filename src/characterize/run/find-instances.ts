// Finds the instances that a class made before the run. No hook sees `db.users.remove()` on one, so the heap is asked.
import type { Session as Inspector } from 'node:inspector';
import { nodeModule } from '../../base/builtins';

const SLOT = '__doublecastInstances';

/** The inspector answers at once in its own thread. */
function ask<T>(inspector: Inspector, method: string, parameters?: object): T {
  let answer: unknown;
  inspector.post(method, parameters, (_error, result) => {
    answer = result;
  });
  return (answer ?? {}) as T;
}

/** It takes a garbage collection. It gives nothing where Node has no inspector. */
export function findInstances(prototype: object): object[] {
  if (!process.features.inspector) return [];
  const inspector = new (
    nodeModule<{ Session: typeof Inspector }>('node:inspector') as { Session: typeof Inspector }
  ).Session();
  const slot = { prototype, found: [] as object[] };
  const contextIds: number[] = [];
  Object.defineProperty(globalThis, SLOT, { value: slot, configurable: true });
  try {
    inspector.connect();
    // Under Jest the tests run in a context of their own, which is the one that has the slot.
    inspector.on('Runtime.executionContextCreated', ({ params }) => contextIds.push(params.context.id));
    ask(inspector, 'Runtime.enable');
    for (const contextId of contextIds.reverse()) {
      const expression = `globalThis.${SLOT}?.prototype`;
      const { result } = ask<{ result?: { objectId?: string } }>(inspector, 'Runtime.evaluate', {
        expression,
        contextId,
      });
      if (result?.objectId === undefined) continue;
      const { objects } = ask<{ objects?: { objectId: string } }>(inspector, 'Runtime.queryObjects', {
        prototypeObjectId: result.objectId,
      });
      const functionDeclaration = `function () { globalThis.${SLOT}.found = this; }`;
      ask(inspector, 'Runtime.callFunctionOn', { objectId: objects?.objectId, functionDeclaration });
      break;
    }
  } finally {
    inspector.disconnect();
    Reflect.deleteProperty(globalThis, SLOT);
  }
  // The prototypes of subclasses inherit from it too.
  return slot.found.filter((object) => !Object.hasOwn(object, 'constructor'));
}
