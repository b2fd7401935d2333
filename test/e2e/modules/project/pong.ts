// biome-ignore lint/suspicious/noImportCycles: the cycle is what is tested
import * as ping from './ping';

export function seenByPong(): object {
  return ping.token;
}
