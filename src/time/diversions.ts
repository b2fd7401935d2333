// Sends the calls that ask for the time to one scope's clock. fake-timers' own `install` would take those of all tests.
import { internally } from '../base/activity';
import { type AnyFunction, type Key, nodeModule } from '../base/builtins';
import { callSites } from '../base/call-sites';
import { constructionSite, functionSite } from '../replace/agent-sites';
import { patchFor } from '../replace/patch';
import { methodSite, propertySites } from '../replace/property-sites';
import type { Owner } from '../replace/replacement';
import { isAgentActive } from '../replace/require-agent';
import { type Layer, onlyFor, type SiteCall } from '../replace/site';
import { originalOf } from '../replace/trampoline';
import { currentScope } from '../scope/context';

type Handler = (call: SiteCall) => unknown;

/** Node's fetch() keeps one timer for the life of the process. A fake one would end its time-outs for all later tests. */
function isMadeByFetch({ manner }: SiteCall): boolean {
  return callSites(manner.boundary, 1)[0]?.getFileName?.()?.startsWith('node:internal/deps/undici/') === true;
}

export class Diversions {
  constructor(private readonly owner: Owner) {}

  /** The calls of `holder[key]`, if this platform has it. With the agent, also through a reference taken earlier. */
  method(holder: object | undefined, key: Key, handle: Handler): void {
    if (typeof Reflect.get(holder ?? {}, key) !== 'function') return;
    const layer = this.layerOf(handle);
    const site = methodSite(holder as object, key);
    site.add(this.owner, layer);
    if (isAgentActive()) functionSite(site.original).add(this.owner, layer);
  }

  getter(holder: object, key: Key, handle: Handler): void {
    propertySites(holder, key).get.add(this.owner, this.layerOf(handle));
  }

  /** The calls of a global class, with or without `new`. */
  globalClass(name: string, handle: Handler): void {
    const type: AnyFunction = originalOf(Reflect.get(globalThis, name));
    const site = constructionSite(type);
    // A subclass's arguments are not those of `type`.
    const isOwn = ({ manner }: SiteCall): boolean => manner.callee === type;
    site.add(this.owner, onlyFor(isOwn, this.layerOf(handle)));
    patchFor(this.owner, globalThis, name, { value: site.trampoline });
  }

  /** Runs `divert`. `import { setTimeout } from 'node:timers'` is a copy, which Node brings up to date only when told. */
  includingImports(divert: () => void): void {
    const sync = (): void => nodeModule<typeof import('node:module')>('node:module')?.syncBuiltinESMExports?.();
    this.owner.change(() => sync);
    divert();
    sync();
  }

  /**
   * A suite sees what its tests replace, but must not follow their clocks:
   * a server from `beforeAll` would stand still for a concurrent test that asked for none.
   */
  private layerOf(handle: Handler): Layer {
    const follows = (call: SiteCall): boolean => this.owner.scope.contains(currentScope()) && !isMadeByFetch(call);
    return onlyFor((call) => internally(() => follows(call)), { handle });
  }
}
