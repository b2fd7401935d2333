import { createTransformer } from '../agent/hosts/jest/transformer';

export default { createTransformer };
