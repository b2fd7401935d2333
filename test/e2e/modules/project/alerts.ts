import { Client, send } from 'mail-client';

export const client = new Client();
export function alert(): string {
  return send('ann');
}
