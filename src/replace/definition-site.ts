// What the sites of functions and of constructions have in common.
import { internally } from '../base/activity';
import type { AnyFunction } from '../base/builtins';
import { pastGuard } from './definitions';
import type { Undo } from './replacement';
import { definitionOf } from './runtime/definitions';
import type { Manner, Site, SiteCall } from './site';
import { WrapperSite } from './trampoline';

type Use = 'call' | 'new';

/** The sites that have layers, by use and definition. The copies of a function share its definition. */
const sitesByDefinition = new Map<string, readonly Site[]>();

function keyOf(use: Use, fn: unknown): string | undefined {
  const definition = definitionOf(fn);
  return definition?.isMadeOnce ? `${use} ${definition.file} ${definition.id}` : undefined;
}

export function allOf(...undos: (Undo | undefined)[]): Undo {
  return () => {
    for (const undo of undos) undo?.();
  };
}

/** A site that also gets the calls of other functions than its own: of copies, and for a class, of subclasses. */
export abstract class DefinitionSite extends WrapperSite {
  /** The sites that a call of `callee` passes, in order. */
  protected abstract sitesFor(callee: AnyFunction, manner: Manner): (Site | undefined)[];

  /** `own`, which is the site of `fn`, and then those of its copies. */
  protected static withCopies(use: Use, fn: unknown, own: Site | undefined): (Site | undefined)[] {
    return [own, ...(sitesByDefinition.get(keyOf(use, fn) ?? '') ?? []).filter((site) => site !== own)];
  }

  protected listAmongCopies(use: Use): Undo | undefined {
    const key = keyOf(use, this.original);
    if (key === undefined) return undefined;
    const others = (): Site[] => (sitesByDefinition.get(key) ?? []).filter((site) => site !== this);
    sitesByDefinition.set(key, [this, ...others()]);
    return () => sitesByDefinition.set(key, others());
  }

  override run(self: unknown, args: unknown[], manner: Manner, earlier?: SiteCall): unknown {
    return super.run(self, args, manner.callee ? manner : { ...manner, callee: this.original }, earlier);
  }

  protected override real(_self: unknown, { callee }: Manner): AnyFunction {
    return callee as AnyFunction;
  }

  protected override siteBeneath(real: AnyFunction, manner: Manner): Site | undefined {
    return internally(() => {
      const sites = this.sitesFor(real, manner);
      return sites.slice(sites.indexOf(this) + 1).find((site) => site?.hasLayers);
    });
  }

  protected override runReal(real: AnyFunction, self: unknown, args: unknown[], manner: Manner): unknown {
    return pastGuard(real, () => super.runReal(real, self, args, manner));
  }
}
