// The layers by which a run takes the calls, reads and writes that come from the code under test.
import { internally } from '../../base/activity';
import { type Key, PROMISIFY } from '../../base/builtins';
import { nameOf, tagOf } from '../../base/reflection';
import { propertySites } from '../../replace/property-sites';
import type { Layer, Site, SiteCall } from '../../replace/site';
import type { Collaborator } from './collaborators';
import { callerOf } from './context';
import type { Session } from './session';

const HARMLESS =
  /^(Date|Math|now|random|console|process|Performance|Crypto|nextTick|(set|clear)(Timeout|Interval|Immediate))$/;

/** Whose call it is. Without a collaborator, the call goes on unrecorded. */
export type CollaboratorOf = (call: SiteCall) => Collaborator | undefined;

/** Puts a layer on `site` that gives `take` each call of the code under test, and hands on all others. */
export function addLayer(session: Session, site: Site, take: (call: SiteCall) => unknown): void {
  const layer: Layer = {
    // Each layer is a group of its own: a call that one leaves may be another collaborator's at the next site.
    group: {},
    handle: (call) => (session.claims(call.manner.boundary) ? take(call) : call.proceed(call.self, call.args)),
  };
  site.add(session.replacement, layer);
}

/** After a replay, a package that the code started may go on with its own timers, as a pool does. That harms nothing. */
function isHousekeeping({ phase }: Session, { value }: Collaborator, { manner }: SiteCall): boolean {
  if (phase === 'running') return false;
  const name = (): string => (typeof value === 'function' ? (nameOf(value) ?? '') : tagOf(value));
  return internally(() => HARMLESS.test(name()) && callerOf(manner.boundary) !== 'project');
}

/** `key` is that of a method. A function that is a collaborator itself has none. */
export function interceptCalls(
  session: Session,
  site: Site,
  key: Key | undefined,
  collaboratorOf: CollaboratorOf,
): void {
  addLayer(session, site, (call) => {
    const { self, args, manner } = call;
    const collaborator = internally(() => collaboratorOf(call), manner.boundary);
    if (collaborator === undefined || isHousekeeping(session, collaborator, call)) return call.proceed(self, args);
    const perform = (given: unknown[], that: unknown): unknown => call.proceed(that, given);
    const kind = manner.newTarget ? 'new' : 'call';
    const member = key ?? (manner.isPromisified ? PROMISIFY : undefined);
    return session.interact({ kind, collaborator, key: member, args, self, perform }, manner.boundary);
  });
}

export function interceptProperty(
  session: Session,
  holder: object,
  key: Key,
  isField: boolean,
  collaboratorOf: CollaboratorOf,
): void {
  const sites = propertySites(holder, key);
  for (const kind of ['get', 'set'] as const) {
    addLayer(session, sites[kind], (call) => {
      const collaborator = internally(() => collaboratorOf(call));
      if (collaborator === undefined || isHousekeeping(session, collaborator, call))
        return call.proceed(call.self, call.args);
      const perform = (given: unknown[]): unknown => call.proceed(collaborator.real ?? holder, given);
      return session.interact({ kind, collaborator, key, args: call.args, isField, perform }, call.manner.boundary);
    });
  }
}
