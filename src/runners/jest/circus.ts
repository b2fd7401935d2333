// The parts of jest-circus that the adapter uses, as a test file's own realm sees them.
import type { AnyFunction } from '../../base/builtins';
import { jestWithoutCircus } from '../messages';

export interface Hook {
  type: string;
  fn: AnyFunction;
}

export interface Block {
  type: 'describeBlock';
  parent?: Block;
  children: (Block | Test)[];
  hooks: Hook[];
}

export interface Test {
  type: 'test';
  parent: Block;
  fn?: AnyFunction;
  concurrent: boolean;
  failing: boolean;
  status?: string | null;
  errors: unknown[];
}

export interface State {
  rootDescribeBlock: Block;
  currentlyRunningTest: Test | null;
  hasStarted: boolean;
  unhandledErrors: unknown[];
}

export type Event =
  | { name: 'run_start' | 'run_finish' }
  | { name: 'test_done' | 'test_skip' | 'test_todo'; test: Test }
  | { name: 'run_describe_start' | 'run_describe_finish'; describeBlock: Block };

export type Handler = (event: Event, state: State) => void;

export function walk(block: Block, visit: (node: Block | Test) => void): void {
  visit(block);
  for (const child of block.children) {
    if (child.type === 'test') visit(child);
    else walk(child, visit);
  }
}

function watch<T extends object, K extends keyof T>(holder: T, key: K, listener: (value: T[K]) => void): void {
  let value = holder[key];
  const set = (next: T[K]): void => {
    value = next;
    listener(next);
  };
  Object.defineProperty(holder, key, { get: () => value, set, enumerable: true, configurable: true });
}

/** Jest 29 gives its events to the environment alone, which a file may choose. Its state shows the same. */
function imitateEvents(state: State, handler: Handler): void {
  const hook = (type: string, event: Event) => ({ type, fn: () => handler(event, state), asyncError: new Error() });
  watch(state, 'hasStarted', () => {
    handler({ name: 'run_start' }, state);
    walk(state.rootDescribeBlock, (node) => {
      if (node.type === 'test') {
        watch(node, 'status', (status) =>
          handler({ name: status === 'done' ? 'test_done' : 'test_skip', test: node }, state),
        );
      } else {
        node.hooks.unshift(hook('beforeAll', { name: 'run_describe_start', describeBlock: node }));
        node.hooks.push(hook('afterAll', { name: 'run_describe_finish', describeBlock: node }));
      }
    });
    state.rootDescribeBlock.hooks.push(hook('afterAll', { name: 'run_finish' }));
  });
}

export function listenToCircus(realm: object, handler: Handler): void {
  const handlers: Handler[] | undefined = Reflect.get(realm, Symbol.for('EVENT_HANDLERS'));
  const stateKey = Object.getOwnPropertySymbols(realm).find((key) => key.description === 'JEST_STATE_SYMBOL');
  // Second: after Jest has updated its state, and before the handlers that report a test.
  if (handlers) handlers.splice(1, 0, handler);
  else if (stateKey) imitateEvents(Reflect.get(realm, stateKey), handler);
  else throw jestWithoutCircus();
}
