import { alert } from './alerts';

export function check(): string {
  return alert();
}
