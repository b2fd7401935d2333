import { address, hosts, log, port } from './config';

export const settings = { port, hosts };
export const bound = address();
export function start(): void {
  log('started');
}
