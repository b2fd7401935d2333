import { captureLocation } from '../../base/location';
import type { LookUp } from './effect';
import type { Guard, Guards } from './guard';
import { binding, builtIn, callBackSoon, type Internal } from './node';

/** Enough to get past the guard, node:dns and a wrapper such as a spy. */
const FRAMES_TO_CALLER = 30;

function lookUp({ hostname: name }: Internal): LookUp[] {
  return [{ kind: 'look-up', description: `a name look-up of ${name}`, name }];
}

/** Node looks localhost up on its way to listen or connect. What follows is judged, and may be a server of our own. */
function isStepToLocalhost(request: Internal): boolean {
  if (request.hostname.toLowerCase() !== 'localhost') return false;
  return /\bnode:(net|internal\/dgram):/.test(captureLocation(isStepToLocalhost, FRAMES_TO_CALLER).stack ?? '');
}

const query: Guard = {
  effects: ([request]) => (isStepToLocalhost(request) ? [] : lookUp(request)),
  refuse(error, [request]) {
    callBackSoon(() => (request.callback ?? request.reject)(error));
    return 0;
  },
};

export function guardLookUps(guards: Guards): void {
  // Loaded later, it would keep a reference to a guard for good.
  builtIn('node:dns/promises');
  const dns = binding('cares_wrap');
  guards.onCall(dns, 'getaddrinfo', query);
  guards.onCall(dns, 'getnameinfo', query);
  const resolver = dns.ChannelWrap.prototype;
  for (const key of Object.getOwnPropertyNames(resolver)) {
    if (/^(query|getHostBy)/.test(key)) guards.onCall(resolver, key, query);
  }
  // node:dns/promises keeps its own references to the first two functions.
  guards.onAssignment(dns.GetAddrInfoReqWrap.prototype, 'reject', lookUp);
  guards.onAssignment(dns.GetNameInfoReqWrap.prototype, 'reject', lookUp);
}
