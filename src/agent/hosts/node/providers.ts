import Module from 'node:module';
import { noAgentInBun } from '../../../replace/agent-messages';
import type { Settings } from '../../settings/find';
import type { AroundEsModule } from './commonjs';
import { nameFormatsInDeno } from './deno';
import { hookImportInThread } from './in-thread-hooks';
import type { Instrumenter, Notice } from './instrumenter';
import { hookImportOffThread } from './off-thread-hooks';
import { reachImportsOfRequiredModules } from './required-es-modules';

export interface Agent {
  settings: Settings;
  instrumenter: Instrumenter;
  notify(notice: Notice): void;
}

/** One way to reach what `import` loads. */
export interface Provider {
  name: string;
  /** Throws, with the reason, where it cannot work. */
  install(agent: Agent): AroundEsModule | undefined;
}

/** In earlier releases, merely having such a hook breaks other loaders and the `require` of imported CommonJS. */
export function hasSoundRegisterHooks(version: string): boolean {
  const [major, minor, patch] = version.split('.').map((part) => Number.parseInt(part, 10));
  const firstSound: Record<number, number> = { 22: 22_003, 24: 11_001, 25: 1_000 };
  return major > 25 || minor * 1000 + patch >= (firstSound[major] ?? Number.POSITIVE_INFINITY);
}

export const inThread: Provider = {
  name: 'module.registerHooks',
  install({ instrumenter }) {
    if (!('registerHooks' in Module)) throw new Error(`Node ${process.versions.node} does not have it`);
    if (!hasSoundRegisterHooks(process.versions.node)) {
      throw new Error(`in Node ${process.versions.node} it disturbs CommonJS and other loaders`);
    }
    if (process.versions.deno) nameFormatsInDeno();
    hookImportInThread(instrumenter);
    return undefined;
  },
};

export const offThread: Provider = {
  name: 'module.register',
  install({ settings, instrumenter, notify }) {
    if (process.versions.deno) throw new Error('Deno hangs in it');
    hookImportOffThread(settings, notify);
    return reachImportsOfRequiredModules(instrumenter);
  },
};

/** The last resort: `require` is hooked under every provider. */
export const requireOnly: Provider = {
  name: 'require only',
  install: ({ instrumenter }) => reachImportsOfRequiredModules(instrumenter),
};

export interface Choice {
  provider: Provider;
  passedOver: { name: string; reason: string }[];
  aroundEsModule: AroundEsModule | undefined;
}

/** Installs the first of `providers` that works. */
export function installFirst(providers: Provider[], agent: Agent): Choice {
  if (process.versions.bun) throw noAgentInBun('This set-up line');
  const passedOver: Choice['passedOver'] = [];
  for (const provider of providers) {
    try {
      return { provider, passedOver, aroundEsModule: provider.install(agent) };
    } catch (error) {
      passedOver.push({ name: provider.name, reason: (error as Error).message });
    }
  }
  return { provider: requireOnly, passedOver, aroundEsModule: requireOnly.install(agent) };
}
