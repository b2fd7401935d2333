export { MisuseError, VerificationError } from './report/errors';
