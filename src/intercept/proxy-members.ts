// What a proxy answers for each key, and the way from there to the handler.
// Outside `internally`, it calls no built-in that a test could intercept.
import { activity, internally } from '../base/activity';
import { type AnyClass, type AnyFunction, apply, construct, type Key, readProperty } from '../base/builtins';
import { withoutProxies } from '../base/proxied';
import { findDescriptor, isAccessor, isAsync, tagOf } from '../base/reflection';
import { activeStandIn } from '../base/stand-in';
import { newTable } from '../base/table';
import { isElementProbe, isProbe } from '../mocks/probes';
import { likeOriginal } from '../replace/trampoline';
import { annotationReader } from './annotation-store';
import { type CallKind, chainOf, type Interceptor } from './call';
import { isMethodValue } from './members';
import { nothingToProceedTo } from './messages';
import { perform } from './operations';
import { onlyDescribes } from './placing';

type Operation = (args: unknown[]) => unknown;

const OBJECT_PROTOTYPE = Object.prototype;
const FUNCTION_PROTOTYPE = Function.prototype;

export class ProxyMembers {
  proxy: object | undefined;
  private readonly methods = newTable<{ readonly real: unknown; readonly value: unknown }>();
  private readonly uses: Partial<Record<CallKind, Record<Key, Operation | undefined>>> = {};

  constructor(
    readonly handler: Interceptor,
    readonly target: object | undefined,
    readonly type: AnyClass | undefined,
  ) {}

  /** A way through the handler to `real`. Call it `internally`. */
  route(kind: CallKind, member: Key, real: AnyFunction | undefined, promises = false): Operation {
    const { target, proxy } = this;
    const innermost = withoutProxies(target);
    const annotation = annotationReader(innermost ?? this.type?.prototype, member);
    const chain = chainOf([this.handler], { member, kind, annotation }, promises);
    const proceed = (_self: unknown, args: unknown[]): unknown => {
      if (real === undefined) throw internally(() => nothingToProceedTo(member));
      const result = apply(real, target, args);
      // A method that returns `this` must not lead out of the proxy.
      return result === target ? proxy : result;
    };
    const onward = { proceed };
    return (args) => {
      if (activity.internal) return real && apply(real, target, args);
      if (activeStandIn(innermost) && real && onlyDescribes(args)) return apply(real, target, args);
      return chain(proxy, args, onward);
    };
  }

  /** Any use of a property but a call. */
  use(kind: CallKind, key: Key, args: unknown[]): unknown {
    const { target, uses } = this;
    uses[kind] ??= newTable();
    uses[kind][key] ??= internally(() =>
      this.route(kind, key, target && ((...given) => perform(kind, target, key, given))),
    );
    return uses[kind][key](args);
  }

  read(key: Key): unknown {
    const { target, type } = this;
    if (key === 'constructor' && type !== undefined) return type;
    if (key === Symbol.toStringTag && target !== undefined) return internally(() => tagThrough(target));
    const declared = findDescriptor(target ?? null, key) ?? findDescriptor(type?.prototype ?? null, key);
    if (isAccessor(declared)) return this.use('get', key, []);
    const root = typeof target === 'function' ? FUNCTION_PROTOTYPE : OBJECT_PROTOTYPE;
    if (key === 'constructor' || (declared === undefined && key in root)) return readProperty(target ?? root, key);

    const real = target && readProperty(target, key);
    const value = real === undefined ? declared?.value : real;
    const isMadeUp = !target && !declared && !activity.internal && !internally(() => isProbe(key));
    if (typeof value !== 'function' && !isMadeUp) return value;
    const known = this.methods[key];
    if (known !== undefined && known.real === real) return known.value;
    this.methods[key] = { real, value: internally(() => this.method(key, real, value)) };
    return this.methods[key].value;
  }

  private method(key: Key, real: AnyFunction | undefined, declared: AnyFunction | undefined): unknown {
    if (declared !== undefined && !isMethodValue(declared)) return declared;
    if (key === 'toJSON' && real !== undefined) return real.bind(this.target);
    const use = this.route('call', key, real, declared !== undefined && isAsync(declared));
    const mayBeProbe = key === 'hasAttribute' && declared === undefined;
    function method(...args: unknown[]): unknown {
      if (new.target !== undefined && real !== undefined) return construct(real, args);
      return mayBeProbe && isElementProbe(args) ? undefined : use(args);
    }
    return declared ? likeOriginal(method, declared) : Object.defineProperty(method, 'name', { value: String(key) });
  }
}

/** The engine knows a `Date` or an `Error` by slots that a proxy lacks, so the proxy has to say what it is. */
function tagThrough(target: object): unknown {
  const tag = tagOf(target);
  return readProperty(target, Symbol.toStringTag) ?? (/^(Object|Array|Function)$/.test(tag) ? undefined : tag);
}
