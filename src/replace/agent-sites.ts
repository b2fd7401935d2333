// The sites that the agent diverts: a function wherever it is named, the `new` of a class, and a private method.
import { internally } from '../base/activity';
import { type AnyClass, type AnyFunction, getPrototypeOf, isInChainOf } from '../base/builtins';
import { hiddenField } from '../base/hidden-field';
import { newTable, type Table } from '../base/table';
import type { Undo } from './replacement';
import { interceptConstruction, interceptPrivateMethod, replaceFunction } from './runtime/replacements';
import { constructionSites, functionSites, type Manner, Site, type SiteCall } from './site';
import { classTrampolineFor, originalOf, WrapperSite } from './trampoline';

class FunctionSite extends WrapperSite {
  protected override divert(): Undo {
    return replaceFunction(this.original, this.trampoline);
  }
}

/** The calls of `fn`, wherever instrumented code names it. */
export function functionSite(fn: AnyFunction): WrapperSite {
  const original = originalOf(fn);
  if (functionSites.get(original) === undefined) functionSites.set(original, new FunctionSite(original));
  return functionSites.get(original) as WrapperSite;
}

/** Its layers also get the `new` of each subclass, after the layers of that subclass. */
class ConstructionSite extends WrapperSite {
  protected override divert(): Undo {
    const { original } = this;
    return interceptConstruction((type) => {
      if (type === original) return this.trampoline;
      if (!isInChainOf(original.prototype, type.prototype) || originalOf(type) !== type) return undefined;
      return internally(() => constructionSite(type).trampoline);
    });
  }

  override run(self: unknown, args: unknown[], manner: Manner, earlier?: SiteCall): unknown {
    return super.run(self, args, manner.callee ? manner : { ...manner, callee: this.original }, earlier);
  }

  protected override real(_self: unknown, { callee }: Manner): AnyFunction {
    return callee as AnyFunction;
  }

  protected override siteBeneath(real: AnyFunction, manner: Manner): Site | undefined {
    if (manner.newTarget === undefined) return super.siteBeneath(real, manner);
    for (let link = getPrototypeOf(this.original.prototype); link !== null; link = getPrototypeOf(link)) {
      const site = sitesByPrototype.get(link);
      if (site?.hasLayers) return site;
    }
    return undefined;
  }
}

const sitesByPrototype = hiddenField<Site>();

/** Every instrumented `new` of `type`. Put in a property, its trampoline gets the other uses of the class too. */
export function constructionSite(type: AnyClass): WrapperSite {
  const original = originalOf(type) as AnyFunction;
  if (constructionSites.get(original) === undefined) {
    const site = new ConstructionSite(original, classTrampolineFor);
    constructionSites.set(original, site);
    sitesByPrototype.set(original.prototype, site);
  }
  return constructionSites.get(original) as WrapperSite;
}

class PrivateMethodSite extends Site {
  constructor(
    private readonly type: AnyClass,
    private readonly name: string,
  ) {
    super();
  }

  protected divert(): Undo {
    const route = (self: unknown, callee: AnyFunction, args: unknown[]): unknown =>
      this.run(self, args, { boundary: route, callee });
    return interceptPrivateMethod(this.type, this.name, route) as Undo;
  }

  protected real(_self: unknown, { callee }: Manner): AnyFunction {
    return callee as AnyFunction;
  }
}

const privateMethodSites = hiddenField<Table<Site>>();

/** The uses of a `#private` method that `type` declares and that the agent can reach. */
export function privateMethodSite(type: AnyClass, name: string): Site {
  const sites = privateMethodSites.get(type) ?? newTable();
  privateMethodSites.set(type, sites);
  sites[name] ??= new PrivateMethodSite(type, name);
  return sites[name];
}
