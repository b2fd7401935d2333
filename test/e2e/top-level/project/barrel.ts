import { LIMIT } from './limits';

export { LIMIT };
