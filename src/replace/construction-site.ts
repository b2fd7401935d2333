// The site of a `new`: wherever instrumented code writes it, and in the constructor if that is instrumented.
import { internally } from '../base/activity';
import { type AnyClass, type AnyFunction, getPrototypeOf, isInChainOf, isObject, isProxy } from '../base/builtins';
import { hiddenField } from '../base/hidden-field';
import { isNative, sourceOf } from '../base/reflection';
import { allOf, DefinitionSite } from './definition-site';
import { calleeOf, classOfPrototype, findClass, isArrivalAt, isCallOf, isSameOrCopy } from './definitions';
import type { Undo } from './replacement';
import {
  type Arrival,
  type Diversion,
  definitionOf,
  isAnyFileReloaded,
  isReloaded,
  watchAllFiles,
  watchFile,
} from './runtime/definitions';
import { interceptConstruction, replaceCalls } from './runtime/replacements';
import { constructionSites, functionSites, type Manner, type Site } from './site';
import { classTrampolineFor, originalOf, type WrapperSite } from './trampoline';

const sitesByPrototype = hiddenField<Site>();

/** Whether `prototype` is that of `type` or of a copy, or inherits from one of them. */
export function leadsToClass(prototype: unknown, type: AnyClass): boolean {
  if (prototype === type.prototype || isInChainOf(type.prototype, prototype)) return true;
  const definition = isAnyFileReloaded() ? definitionOf(type) : undefined;
  const mayHaveCopies = definition !== undefined && isReloaded(definition);
  return mayHaveCopies && findClass(prototype, (one) => isSameOrCopy(one, type)) !== undefined;
}

/** Its layers also get the `new` of each copy and subclass, after the layers of that class. */
class ConstructionSite extends DefinitionSite {
  protected override divert(): Undo {
    const { original } = this;
    const definition = definitionOf(original);
    return allOf(
      interceptConstruction((type) => this.trampolineFor(type)),
      this.listAmongCopies('new'),
      definition && watchFile(definition.file, (arrival) => this.diversionOf(arrival)),
      // Without a guard, this is the way to an ES5 constructor that is called: `Pool()`, `Pool.call(this)`.
      definition || isNative(original) || sourceOf(original).startsWith('class')
        ? undefined
        : replaceCalls(original, this.trampoline),
    );
  }

  private trampolineFor(type: AnyClass): AnyClass | undefined {
    const { original } = this;
    if (type === original) return this.trampoline;
    const { prototype } = type;
    if (!leadsToClass(prototype, original) || originalOf(type) !== type) return undefined;
    if (prototype !== original.prototype) return internally(() => constructionSite(type).trampoline);
    // A proxy of the class leads to its guard, if it has one.
    return isProxy(type) && definitionOf(original) === undefined ? this.trampoline : undefined;
  }

  /** What is to run in the place of a constructor, if that is this class's own or, under `new`, a subclass's. */
  diversionOf(arrival: Arrival): Diversion | undefined {
    const { original } = this;
    const { self, isField } = arrival;
    if (!this.hasLayerInSight) return undefined;
    const newTarget = originalOf(arrival.newTarget) as AnyFunction | undefined;
    const prototype = isField ? getPrototypeOf(self) : newTarget?.prototype;
    const inChain = findClass(prototype, (type) => isArrivalAt(definitionOf(type), arrival));
    const callee = inChain ?? this.ownCallee(arrival);
    if (callee === undefined || !leadsToClass(callee.prototype, original)) return undefined;
    // The fields of a subclass come after its guard, so whatever gets as far as them is real.
    if (isField && definitionOf(callee)?.kind === 'subclass') return undefined;
    // For a bound or proxied class, `new.target` may be the wrapper.
    const manner = { boundary: callee, newTarget: prototype === callee.prototype ? callee : newTarget };
    return (args) => internally(() => constructionSite(callee)).run(self, args, manner);
  }

  /** For `Pool()`, an ES5 class whose prototype has no `constructor`, and `Reflect.construct(Pool, args, Unrelated)`. */
  private ownCallee(arrival: Arrival): AnyFunction | undefined {
    const { original } = this;
    const definition = definitionOf(original);
    if (definition?.kind === 'function') return isCallOf(original, arrival) ? calleeOf(original, arrival) : undefined;
    return definition?.isMadeOnce && isArrivalAt(definition, arrival) ? original : undefined;
  }

  protected override sitesFor(callee: AnyFunction, { newTarget }: Manner): (Site | undefined)[] {
    const sites = DefinitionSite.withCopies('new', callee, constructionSites.get(callee));
    if (newTarget === undefined) return [...sites, functionSites.get(callee)];
    for (let link = getPrototypeOf(callee.prototype); isObject(link); link = getPrototypeOf(link)) {
      sites.push(...DefinitionSite.withCopies('new', classOfPrototype(link), sitesByPrototype.get(link)));
    }
    return sites;
  }
}

/** Every `new` of `type`. Put in a property, its trampoline gets the other uses of the class too. */
export function constructionSite(type: AnyClass): WrapperSite {
  const original = originalOf(type) as AnyFunction;
  if (constructionSites.get(original) === undefined) {
    const site = new ConstructionSite(original, classTrampolineFor);
    constructionSites.set(original, site);
    sitesByPrototype.set(original.prototype, site);
  }
  return constructionSites.get(original) as WrapperSite;
}

/** Brings the site of `type` the `new` of instrumented subclasses in any file, from callers that are not instrumented too. */
export function watchSubclasses(type: AnyClass): Undo {
  const site = constructionSite(type) as ConstructionSite;
  return watchAllFiles((arrival) => (arrival.newTarget || arrival.isField ? site.diversionOf(arrival) : undefined));
}
