import { followTests } from './scope/context';

export type { Answer, CallKind, Invocation, RecordedInvocation } from './base/invocation';
export { MisuseError, VerificationError } from './errors/errors';
export { type Captor, captor } from './matchers/captor';
export { closeTo, gt, gte, lt, lte } from './matchers/comparisons';
export { arrayContaining, contains, endsWith, like, matches, objectContaining, startsWith } from './matchers/contents';
export {
  allOf,
  any,
  anyBoolean,
  anyFunction,
  anyNumber,
  anyOf,
  anyString,
  argThat,
  assertArg,
  eq,
  not,
  notNull,
  optional,
  same,
} from './matchers/values';
export { anyArgs, argsThat, eachArg } from './matchers/varargs';
export { type ConstructionHandle, mockConstruction, spyConstruction } from './mocks/construction';
export { explain, type MockingDetails, mockingDetails, type StubbingDetails } from './mocks/details';
export type { ConstructionOptions } from './mocks/instances';
export { mock, mockFn } from './mocks/mock';
export type { DoubleOptions, InterfaceMockOptions, MockOptions } from './mocks/options';
export { type DeepPartial, partial } from './mocks/partial';
export { clearInvocations, reset, restore, restoreAll } from './mocks/reset';
export { spy } from './mocks/spy';
export { runStaticInitializer, stubStaticInitializer } from './mocks/static-initializer';
export { mockStatic, type StaticOptions, spyStatic } from './mocks/statics';
export { stubConstructor } from './mocks/stub-constructor';
export { type Tested, type TestedOptions, tested } from './mocks/tested';
export { type LoadFreshOptions, loadFresh } from './modules/load-fresh';
export { type MockModuleOptions, mockModule } from './modules/mock-module';
export {
  type ModuleInitializerOptions,
  runModuleInitializer,
  stubModuleInitializer,
} from './modules/top-level/initializer';
export { internals } from './modules/top-level/internals';
export { replace } from './modules/top-level/replace';
export type { Handle } from './replace/replacement';
export { configure } from './scope/configure';
export { type ScopeHandle, scope } from './scope/lifecycle';
export type { Settings, Strictness } from './scope/scope';
export type { Allowed } from './seal/allow';
export { type SealOptions, seal } from './seal/seal';
export { answers } from './stubbing/answers';
export {
  doAnswer,
  doCallRealMethod,
  doHang,
  doNothing,
  doReject,
  doRejectAfter,
  doResolve,
  doResolveAfter,
  doReturn,
  doThrow,
} from './stubbing/do';
export type { Stubber } from './stubbing/do-types';
export { lenient, type Stubbing, when, whenCalled } from './stubbing/when';
export { whenAwaited } from './stubbing/when-awaited';
export { verifyAll, verifyAllInOrder, verifyInAnyOrder, verifyInOrder } from './verify/blocks/verifiers';
export { type InOrder, inOrder } from './verify/in-order';
export { ignoreStubs, verifyNoInteractions, verifyNoMoreInteractions } from './verify/interactions';
export {
  atLeast,
  atLeastOnce,
  atMost,
  between,
  calls,
  never,
  only,
  onlyOnce,
  times,
  type VerificationMode,
} from './verify/modes';
export { verify, verifyCalled, verifyNew } from './verify/verify';
export { eventually, throughout } from './verify/waiting';

followTests();
