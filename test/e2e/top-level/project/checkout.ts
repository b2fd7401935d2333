import * as limits from './limits';
import { describeLimit, LIMIT } from './limits';

export function seen(): string {
  return `${LIMIT} ${limits.LIMIT} ${describeLimit()}`;
}
