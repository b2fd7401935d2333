import { entryPoint, internally } from '../base/activity';
import { type AnyClass, getPrototypeOf } from '../base/builtins';
import type { Invocation } from '../base/invocation';
import { nameOf, prototypeChain } from '../base/reflection';
import type { ClassOf } from '../base/types';
import { dispatch } from '../calls/dispatcher';
import { ITSELF, type Member, type RealCode } from '../calls/double';
import { constructions, handles } from '../calls/lookup';
import { wrongArgument } from '../errors/arguments';
import { constructionSite, leadsToClass, watchSubclasses } from '../replace/construction-site';
import { constructBlank, findClass, isSameOrCopy } from '../replace/definitions';
import { explainingRefusals } from '../replace/messages';
import { asHandle, type Handle } from '../replace/replacement';
import { requireAgent } from '../replace/require-agent';
import { definitionOf } from '../replace/runtime/definitions';
import type { Layer, SiteCall } from '../replace/site';
import { originalOf } from '../replace/trampoline';
import { beginInPlace, refuseIfMocked } from './in-place';
import { Instances } from './instances';
import { layerOf } from './member-layer';
import { hasInstances } from './mock';

/** `self` is the class after `new`; or, where an ES5 subclass calls `Base.call(this)`, the instance. */
function blankInstance(type: AnyClass, { self }: Invocation): object {
  if (typeof self !== 'function') return self as object;
  const copy = findClass(self.prototype, (one) => isSameOrCopy(one, type));
  return constructBlank(copy ?? type, self);
}

/** A class of a dependency has no guard. While a subclass is constructed, its `super()` is led to the trampoline. */
function proceedWithSuperDiverted(type: AnyClass, call: SiteCall): unknown {
  const chain = internally(() => prototypeChain(call.manner.callee as AnyClass));
  const heir = internally(() => chain.find((link) => getPrototypeOf(link) === type));
  if (heir === undefined) return call.proceed(call.self, call.args);
  internally(() => Object.setPrototypeOf(heir, constructionSite(type).trampoline));
  try {
    return call.proceed(call.self, call.args);
  } finally {
    internally(() => Object.setPrototypeOf(heir, type));
  }
}

function stubLayer(type: AnyClass, member: Member): Layer {
  return {
    ...layerOf(member),
    handle(call) {
      const { self, args, manner } = call;
      if (!isSameOrCopy(manner.callee, type))
        return definitionOf(type) ? call.proceed(self, args) : proceedWithSuperDiverted(type, call);
      const isSuperCall = typeof self === 'object' && self !== null && leadsToClass(getPrototypeOf(self), type);
      if (manner.newTarget === undefined && !isSuperCall) return call.proceed(self, args);
      const real: RealCode = (_, given) => call.proceed(self, given) ?? self;
      return dispatch(member, manner.newTarget ?? self, args, manner.boundary, undefined, real);
    },
  };
}

/**
 * Keeps the constructor and the field initializers of a class from running, under `new` and under a subclass's
 * `super()`. Its methods, and the constructor of a subclass, stay real. It needs the agent.
 *
 * @example
 * stubConstructor(Repository);
 * const users = new UserRepository('users');
 * verifyNew(Repository)('users');
 */
export const stubConstructor = entryPoint(function stubConstructor(given: ClassOf<unknown>): Handle {
  const type = originalOf(given);
  if (!hasInstances(type)) throw wrongArgument('stubConstructor()', 'a class', given, 'stubConstructor(Repository)');
  refuseIfMocked(constructions.get(type));
  requireAgent(`stubConstructor(${nameOf(type) ?? 'class'})`);

  const { double } = new Instances(type, {}, false, (invocation) => blankInstance(type, invocation));
  const replacement = beginInPlace(double);
  explainingRefusals('stubConstructor()', () =>
    replacement.orNothing(() => {
      constructionSite(type).add(replacement, stubLayer(type, double.methods[ITSELF] as Member));
      if (definitionOf(type) === undefined) replacement.change(() => watchSubclasses(type));
    }),
  );
  constructions.add(type, double);
  const handle = asHandle({}, replacement);
  handles.set(handle, double);
  return handle;
});
