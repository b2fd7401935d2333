// Puts an interception in place: by a patch for a property, through the agent for a private method.

import { type AnyClass, type AnyFunction, apply, construct, defineProperty, readProperty } from '../base/builtins';
import { findDescriptor, isAsync, sourceOf } from '../base/reflection';
import { activeStandIn } from '../base/stand-in';
import type { Double } from '../calls/double';
import { agentAbsent } from '../replace/agent-messages';
import { canPatch, isInChainOf, Patch, type Replacement } from '../replace/patch';
import { isAgentActive } from '../replace/require-agent';
import { pass } from '../replace/runtime/function-hooks';
import { interceptPrivateMethod } from '../replace/runtime/replacements';
import type { Chain } from './call';
import type { Interception, Selection } from './interception';
import { accessorOfMock, cannotBeReplaced } from './messages';
import { likeOriginal } from './wrapper';

const PROMISIFIED = Symbol.for('nodejs.util.promisify.custom');

function wrap(route: Chain, real: AnyFunction): AnyFunction {
  return function (this: unknown, ...args: unknown[]): unknown {
    return route(this, args, real);
  };
}

function methodOver(source: Pick<Patch, 'readMethod'>, original: AnyFunction, route: Chain): Replacement {
  function method(this: unknown, ...args: unknown[]): unknown {
    // The function may be mocked by reference, and this use of it is not instrumented.
    const real = pass(source.readMethod(this)) as AnyFunction;
    if (new.target === undefined) return route(this, args, real);
    return construct(real, args, new.target === method ? real : new.target);
  }
  // `util.promisify` hands out this property, which would go round the interceptors.
  const promisified = (original as { [PROMISIFIED]?: unknown })[PROMISIFIED];
  if (typeof promisified === 'function') {
    const value = likeOriginal(wrap(route, promisified as AnyFunction), promisified as AnyFunction);
    defineProperty(method, PROMISIFIED, { value, configurable: true });
  }
  return { value: likeOriginal(method, original) };
}

/** The half that is not selected also goes through the patch, since the layer beneath may come off first. */
function accessorOver(patch: Patch, { get, set }: PropertyDescriptor, getter?: Chain, setter?: Chain): Replacement {
  function read(this: unknown): unknown {
    return patch.read(this);
  }
  function write(this: unknown, value: unknown): void {
    patch.write(this, value);
  }
  return {
    get: get && likeOriginal(getter ? wrap(getter, read) : read, get),
    set: set && likeOriginal(setter ? wrap(setter, write) : write, set),
  };
}

/** `selections` are one method, or one or both halves of one accessor. */
function placeOnProperty(interception: Interception, selections: readonly Selection[]): () => void {
  const [{ holder, key, kind }] = selections;
  if (!canPatch(holder, key, kind === 'call' ? 'value' : 'accessor')) throw cannotBeReplaced(selections[0]);
  const double = activeStandIn(holder) as Double | undefined;
  if (double?.open && kind !== 'call') throw accessorOfMock(selections[0]);
  // A mock makes its methods on demand. What it inherits is the real code.
  const mocked = double?.open ? readProperty(holder, key) : undefined;
  const current = findDescriptor(holder, key) as PropertyDescriptor;
  const isDouble = (double ?? activeStandIn(current.value)) !== undefined;
  const routeFor = (wanted: Selection['kind']): Chain | undefined => {
    const selection = selections.find((candidate) => candidate.kind === wanted);
    return selection && interception.route(selection, wanted === 'call' && isAsync(current.value), isDouble);
  };
  const patch = new Patch(holder, key);
  const route = routeFor('call');
  if (route) patch.apply(methodOver(mocked ? { readMethod: () => mocked } : patch, mocked ?? current.value, route));
  else patch.apply(accessorOver(patch, current, routeFor('get'), routeFor('set')));
  return () => patch.remove();
}

function placeOnPrivateMethod(interception: Interception, selection: Selection, Class: AnyClass): () => void {
  const { holder } = selection;
  const name = selection.key as string;
  if (!isAgentActive()) throw agentAbsent(`Intercepting the private method "${name}"`);
  const route = interception.route(selection, sourceOf(Class).replace(/\s/g, '').includes(`async${name}(`), false);
  // The class may be a parent of the target, whose other heirs are to be left alone.
  return interceptPrivateMethod(Class, name, (self, real, args) =>
    self === holder || isInChainOf(holder, self) ? route(self, args, real) : apply(real, self, args),
  ) as () => void;
}

export function place(interception: Interception, selections: readonly Selection[]): void {
  for (const selection of selections) {
    const { holder, key, privateTo } = selection;
    const together = selections.filter((other) => other.holder === holder && other.key === key);
    if (together[0] !== selection) continue;
    interception.restorable.onRestore(
      privateTo ? placeOnPrivateMethod(interception, selection, privateTo) : placeOnProperty(interception, together),
    );
  }
}
