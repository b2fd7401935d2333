import { doublecast } from 'doublecast/vitest';

export default { plugins: [doublecast()], test: { globals: true } };
