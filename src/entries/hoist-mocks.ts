export { hoistMocks } from '../modules/mock-module';
export { hoistStub } from '../modules/top-level/stubs';
