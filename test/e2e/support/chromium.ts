import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** They keep Chromium from talking to anything but the page. */
export const QUIET_CHROMIUM = [
  ...['--disable-gpu', '--disable-quic', '--no-first-run'],
  ...['--disable-background-networking', '--disable-component-update', '--disable-sync'],
  // Chromium does not start as root with its sandbox.
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

export function findChromium(): string {
  const found = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
    .find((path) => existsSync(path));
  if (found === undefined) throw new Error('This test needs chromium on the PATH. On Debian: apt-get install chromium');
  return found;
}
