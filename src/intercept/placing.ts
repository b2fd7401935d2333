// Puts the interceptors of one call of `intercept` in place, as a layer at the site of each selected member.
import { isInChainOf, readProperty } from '../base/builtins';
import { findDescriptor, isAsync, sourceOf } from '../base/reflection';
import { activeStandIn } from '../base/stand-in';
import type { Double } from '../calls/double';
import { progress } from '../calls/progress';
import { hasMatcher } from '../matchers/matcher';
import { agentAbsent } from '../replace/agent-messages';
import { privateMethodSite } from '../replace/agent-sites';
import { canPatch } from '../replace/patch';
import { methodSite, propertySites } from '../replace/property-sites';
import type { Replacement } from '../replace/replacement';
import { isAgentActive } from '../replace/require-agent';
import { type Layer, onlyFor, type SiteCall } from '../replace/site';
import { annotationReader } from './annotation-store';
import { chainOf, type Interceptor } from './call';
import type { Interceptable } from './interceptable';
import { accessorOfMock, cannotBeReplaced } from './messages';
import type { ArgumentTest } from './selector';

/** A member, and which of its calls are selected. Without a test, all are. */
export interface Selection extends Interceptable {
  readonly test: ArgumentTest | undefined;
}

/** Such a call of a double sets up a stub or a verification, and has to reach the double. */
export function onlyDescribes(args: readonly unknown[]): boolean {
  return progress.isDescribing || hasMatcher(args);
}

function layerOf(interceptors: readonly Interceptor[], selection: Selection, promises: boolean): Layer {
  const { holder, key, kind, test } = selection;
  const chain = chainOf(interceptors, { member: key, kind, annotation: annotationReader(holder, key) }, promises);
  const isSelected = ({ args, manner }: SiteCall): boolean => manner.newTarget === undefined && (test?.(args) ?? true);
  return {
    handle: (call) => (isSelected(call) ? chain(call.self, call.args, call) : call.proceed(call.self, call.args)),
  };
}

export function place(owner: Replacement, interceptors: readonly Interceptor[], selection: Selection): void {
  const { holder, key, kind, privateTo } = selection;
  if (privateTo) {
    const name = key as string;
    if (!isAgentActive()) throw agentAbsent(`Intercepting the private method "${name}"`);
    const layer = layerOf(interceptors, selection, sourceOf(privateTo).replace(/\s/g, '').includes(`async${name}(`));
    // The class may be a parent of the target, whose other heirs are to be left alone.
    const forTarget = onlyFor(({ self }) => self === holder || isInChainOf(holder, self), layer);
    return void privateMethodSite(privateTo, name).add(owner, forTarget);
  }
  if (!canPatch(holder, key, kind === 'call' ? 'value' : 'accessor')) throw cannotBeReplaced(selection);
  const double = activeStandIn(holder) as Double | undefined;
  if (double?.open && kind !== 'call') throw accessorOfMock(selection);
  const isDouble = (double ?? activeStandIn(findDescriptor(holder, key)?.value)) !== undefined;
  // A mock makes its methods on demand. What it inherits is the real code.
  const mocked = double?.open ? readProperty(holder, key) : undefined;
  const site =
    kind === 'call' ? methodSite(holder, key, { constant: mocked, isFresh: true }) : propertySites(holder, key)[kind];
  const layer = layerOf(
    interceptors,
    selection,
    kind === 'call' && isAsync(findDescriptor(holder, key)?.value ?? site.original),
  );
  site.add(owner, isDouble ? onlyFor((call) => !onlyDescribes(call.args), layer) : layer);
}
