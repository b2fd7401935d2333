import { now } from './clock.mjs';

export const stamp = () => now();
