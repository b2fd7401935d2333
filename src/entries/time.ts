import { followTests } from '../scope/context';

export type { Clock } from '../time/clock';
export { mockTime, type TimeOptions } from '../time/mock-time';
export type { TimeSource } from '../time/sources';

followTests();
