import { followTests } from './scope/context';

export type { Answer, CallKind, Invocation, RecordedInvocation } from './calls/invocation';
export { MisuseError, VerificationError } from './errors/errors';
export * from './matchers/exports';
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
export * from './modules/exports';
export * from './modules/top-level/exports';
export type { Handle } from './replace/replacement';
export { configure } from './scope/configure';
export { type ScopeHandle, scope } from './scope/lifecycle';
export type { Settings, Strictness } from './scope/scope';
export * from './seal/exports';
export { answers } from './stubbing/answers';
export { doAnswer, doCallRealMethod, doNothing, doReject, doResolve, doReturn, doThrow } from './stubbing/do';
export type { Stubber } from './stubbing/do-types';
export * from './stubbing/exports';
export { lenient, type Stubbing, when, whenCalled } from './stubbing/when';
export { whenAwaited } from './stubbing/when-awaited';
export { verifyAll, verifyAllInOrder, verifyInAnyOrder, verifyInOrder } from './verify/blocks/verifiers';
export * from './verify/exports';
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
  times,
  type VerificationMode,
} from './verify/modes';
export { verify, verifyCalled, verifyNew } from './verify/verify';
export { eventually, throughout } from './verify/waiting';

followTests();
