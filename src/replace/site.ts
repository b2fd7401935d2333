// A site is one place where calls can be diverted: a property, a function, a construction or a private method.
// Every replaced call passes here, so this file calls no built-in that a test could mock.
import { activity } from '../base/activity';
import { type AnyFunction, apply, construct, type Key, PROMISIFY, readProperty } from '../base/builtins';
import { hiddenField } from '../base/hidden-field';
import type { Scope } from '../scope/scope';
import { isInSight } from '../scope/sight';
import type { Owner, Undo } from './replacement';

/** How a call was made, beside its receiver and its arguments. */
export interface Manner {
  /** The function that the caller called. Locations and errors start below its frame. */
  readonly boundary: AnyFunction;
  readonly newTarget?: AnyFunction;
  /** The real function, at a site that serves several, such as a class and its subclasses. */
  readonly callee?: AnyFunction;
  /** The caller called the function's own promisified form, and so passed no callback and expects a promise. */
  readonly isPromisified?: boolean;
}

/** What one mock, interception or recording does with the calls at a site. */
export interface Layer {
  handle(call: SiteCall): unknown;
  /** A call meets at most one layer of a group, though it may pass several sites. By default the group is the owner. */
  readonly group?: object;
  /** Whether it takes a call that the library's own code makes. By default, those go to the real code. */
  takesLibraryCall?(): boolean;
}

interface Placed {
  readonly layer: Layer;
  readonly owner: Owner;
  readonly group: object;
  older: Placed | undefined;
}

function takesCalls({ layer, owner }: Placed): boolean {
  return (!activity.internal || layer.takesLibraryCall?.() === true) && isInSight(owner.scope);
}

/** A call that has reached a layer. */
export class SiteCall {
  constructor(
    readonly self: unknown,
    readonly args: unknown[],
    readonly manner: Manner,
    private readonly site: Site,
    private readonly placed: Placed,
    private readonly earlier: SiteCall | undefined,
  ) {}

  /** Hands the call to the next layer that the current scope sees, or after the last to the real code. */
  proceed(self: unknown, args: unknown[], manner: Manner = this.manner): unknown {
    return this.site.run(self, args, manner, this);
  }

  /** Hands the call to a layer that was found by its receiver, unless the call has met that layer's group already. */
  handTo(layer: Layer & { group: object }): unknown {
    if (this.hasMet(layer.group)) return this.proceed(this.self, this.args);
    const placed = { ...this.placed, layer, group: layer.group };
    return layer.handle(new SiteCall(this.self, this.args, this.manner, this.site, placed, this));
  }

  /** The layers of `site` that are still ahead of this call start here. */
  nextAt(site: Site, newest: Placed | undefined): Placed | undefined {
    return site === this.site ? this.placed.older : newest;
  }

  hasMet(group: object): boolean {
    return this.placed.group === group || this.earlier?.hasMet(group) === true;
  }
}

/** From a trampoline to its site. */
export const trampolineSites = hiddenField<Site>();

/** From a function to the site that replaces it wherever it is named. */
export const functionSites = hiddenField<Site>();

/** From a class to the site that replaces its `new`. */
export const constructionSites = hiddenField<Site>();

export abstract class Site {
  /** Gives the value that a property of the trampoline shows, where that is not the original's `value`. */
  showProperty?: (trampoline: AnyFunction, key: Key, value: unknown) => unknown;
  /** Whether a property that is written to the trampoline stays there. Otherwise it goes to the original. */
  keepsWrites = false;
  hasKeptWrites = false;
  private newest: Placed | undefined;
  private leave: Undo | undefined;

  /** Diverts the calls to this site, until the undo. It is called when the site gets its first layer. */
  protected abstract divert(): Undo;

  /** The function that runs when no layer has answered. */
  protected abstract real(self: unknown, manner: Manner): AnyFunction;

  get hasLayers(): boolean {
    return this.newest !== undefined;
  }

  /** Whether a call that is made now would meet a layer. */
  get hasLayerInSight(): boolean {
    for (let placed = this.newest; placed; placed = placed.older) if (takesCalls(placed)) return true;
    return false;
  }

  /** The layers with their scopes, newest first, whoever sees them. */
  get layers(): { layer: Layer; scope: Scope }[] {
    const layers = [];
    for (let placed = this.newest; placed; placed = placed.older)
      layers[layers.length] = { layer: placed.layer, scope: placed.owner.scope };
    return layers;
  }

  /** Puts `layer` on top. Layers come off in any order, and the last leaves the site as it was. Call it `internally`. */
  add(owner: Owner, layer: Layer): void {
    owner.change(() => {
      if (this.newest === undefined) this.leave = this.divert();
      const placed = { layer, owner, group: layer.group ?? owner, older: this.newest };
      this.newest = placed;
      return () => this.remove(placed);
    });
  }

  /** Takes a call through the layers that the current scope sees, newest first. */
  run(self: unknown, args: unknown[], manner: Manner, earlier?: SiteCall): unknown {
    for (let placed = earlier ? earlier.nextAt(this, this.newest) : this.newest; placed; placed = placed.older) {
      if (earlier?.hasMet(placed.group) || !takesCalls(placed)) continue;
      return placed.layer.handle(new SiteCall(self, args, manner, this, placed, earlier));
    }
    const real = this.real(self, manner);
    const next = this.siteBeneath(real, manner);
    if (next !== undefined && next !== this) return next.run(self, args, manner, earlier);
    return this.runReal(real, self, args, manner);
  }

  protected runReal(real: AnyFunction, self: unknown, args: unknown[], { newTarget, isPromisified }: Manner): unknown {
    if (newTarget !== undefined) return construct(real, args, newTarget);
    return apply(isPromisified ? readProperty(real, PROMISIFY) : real, self, args);
  }

  /** What a property holds may be replaced at another site too, as an inherited method or by reference. */
  protected siteBeneath(real: AnyFunction, { newTarget }: Manner): Site | undefined {
    return trampolineSites.get(real) ?? (newTarget ? constructionSites : functionSites).get(real);
  }

  private remove(placed: Placed): void {
    if (this.newest === placed) this.newest = placed.older;
    for (let newer = this.newest; newer; newer = newer.older) if (newer.older === placed) newer.older = placed.older;
    if (this.newest === undefined) this.leave?.();
  }
}

/** `layer`, for the calls that pass `test`. */
export function onlyFor(test: (call: SiteCall) => boolean, layer: Layer): Layer {
  return { ...layer, handle: (call) => (test(call) ? layer.handle(call) : call.proceed(call.self, call.args)) };
}
