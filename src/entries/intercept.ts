import { followTests } from '../scope/context';

export { annotate, annotation } from '../intercept/annotation';
export type { Annotation } from '../intercept/annotation-types';
export type { Call, Interceptor } from '../intercept/call';
export { intercept } from '../intercept/intercept';
export { after, before, delegateTo, fixedValue } from '../intercept/interceptors';
export { handlerOf, isProxy, newProxy, type ProxyOptions, typeOf, unwrap } from '../intercept/proxy';
export type { Selector } from '../intercept/selector';
export {
  isAnnotatedWith,
  isDeclaredBy,
  isGetter,
  isMethod,
  isSetter,
  isStatic,
  named,
  takesArguments,
} from '../intercept/selectors';
export type { Handle } from '../replace/replacement';

followTests();
