import { LIMIT } from './limits';

export const limit = (): number => LIMIT;
