// biome-ignore lint/suspicious/noImportCycles: the cycle is what is tested
import { seenByPong } from './pong';

export const token = {};
export const throughCycle = () => seenByPong();
