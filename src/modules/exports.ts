export { type LoadFreshOptions, loadFresh } from './load-fresh';
export { type MockModuleOptions, mockModule } from './mock-module';
