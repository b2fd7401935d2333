// The site of a function: wherever instrumented code names it, and at its definition if that is instrumented.
import { internally } from '../base/activity';
import type { AnyFunction } from '../base/builtins';
import { currentScope } from '../scope/context';
import { argumentsAreLost, copyIsOutOfReach } from './definition-messages';
import { allOf, DefinitionSite } from './definition-site';
import { calleeOf, isCallOf, isSameOrCopy } from './definitions';
import type { Undo } from './replacement';
import { type Arrival, type Diversion, definitionOf, watchFile } from './runtime/definitions';
import { interceptCopies, replaceFunction } from './runtime/replacements';
import { constructionSites, functionSites, type Manner, type Site } from './site';
import { originalOf } from './trampoline';

/** The code under test may swallow the error, so the scope reports it too. */
function refuse(makeError: () => Error, boundary: AnyFunction): never {
  throw internally(() => {
    const error = makeError();
    currentScope().checkAtEnd({ failure: () => error });
    return error;
  }, boundary);
}

export class FunctionSite extends DefinitionSite {
  protected override divert(): Undo {
    const { original } = this;
    const definition = definitionOf(original);
    const trampolineOfCopy = (candidate: AnyFunction): AnyFunction | undefined =>
      isSameOrCopy(candidate, original) ? internally(() => functionSite(candidate).trampoline) : undefined;
    return allOf(
      replaceFunction(original, this.trampoline),
      this.listAmongCopies('call'),
      definition?.isMadeOnce ? interceptCopies(trampolineOfCopy) : undefined,
      definition && watchFile(definition.file, (arrival) => this.diversionOf(arrival)),
    );
  }

  /** What is to run in the place of the body, if the call that has reached a guard is this site's business. */
  diversionOf(arrival: Arrival): Diversion | undefined {
    const { original } = this;
    if (arrival.newTarget !== undefined || !this.hasLayerInSight || !isCallOf(original, arrival)) return undefined;
    const callee = calleeOf(original, arrival);
    const divert = (args: unknown[]): unknown => {
      const boundary = callee ?? divert;
      if (definitionOf(original)?.kind === 'destructuring') refuse(() => argumentsAreLost(original.name), boundary);
      if (callee !== undefined) return internally(() => functionSite(callee)).run(arrival.self, args, { boundary });
      const unknownCopy = (): never => refuse(() => copyIsOutOfReach(original.name), boundary);
      return this.run(arrival.self, args, { boundary, callee: unknownCopy });
    };
    return divert;
  }

  protected override siteBeneath(real: AnyFunction, manner: Manner): Site | undefined {
    // Listing the sites uses array methods, whose own calls come here while they are replaced.
    if (manner.newTarget === undefined && definitionOf(real) === undefined) return undefined;
    return super.siteBeneath(real, manner);
  }

  protected override sitesFor(callee: AnyFunction, { newTarget }: Manner): (Site | undefined)[] {
    return newTarget
      ? [this, constructionSites.get(callee)]
      : DefinitionSite.withCopies('call', callee, functionSites.get(callee));
  }
}

/** The calls of `fn`, and of its copies in later loads of its file. */
export function functionSite(fn: AnyFunction): FunctionSite {
  const original = originalOf(fn);
  if (functionSites.get(original) === undefined) functionSites.set(original, new FunctionSite(original));
  return functionSites.get(original) as FunctionSite;
}
