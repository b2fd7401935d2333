import { existsSync } from 'node:fs';
import Module from 'node:module';
import { join, sep } from 'node:path';
import { ancestors } from '../agent/settings/find';

/** Yarn's Plug'n'Play, which has no node_modules. */
interface PnpApi {
  resolveToUnqualified(name: string, from: string): string | null;
  getAllLocators(): { name: string | null }[];
}

function pnpAt(directory: string): PnpApi | null | undefined {
  return (Module as { findPnpApi?(from: string): PnpApi | null }).findPnpApi?.(directory + sep);
}

/** The folder of an installed package, as Node would find it from `directory`. */
export function installedAt(name: string, directory: string): string | undefined {
  try {
    const folder = pnpAt(directory)?.resolveToUnqualified(name, directory + sep);
    if (folder) return folder;
  } catch {
    // Yarn throws for a package that the project does not declare.
    return undefined;
  }
  return ancestors(directory)
    .map((folder) => join(folder, 'node_modules', name))
    .find((folder) => existsSync(folder));
}

/** Whether it is installed for the project or for one of its dependencies, which Yarn and pnpm keep apart. */
export function isInstalledAtAll(name: string, directory: string): boolean {
  const pnp = pnpAt(directory);
  if (pnp) return pnp.getAllLocators().some((locator) => locator.name === name);
  return [name, join('.pnpm/node_modules', name)].some((path) => installedAt(path, directory) !== undefined);
}
