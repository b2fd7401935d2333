export type { Allowed } from './allow';
export { type SealOptions, seal } from './seal';
