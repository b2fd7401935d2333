export { hoistMocks } from '../modules/mock-module';
