export { instrument } from '../agent/transform/instrument';
