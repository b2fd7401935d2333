export type { Answer, CallKind, Invocation, RecordedInvocation } from '../base/invocation';
