// Tells seals and recordings of each real effect before it happens.
import { activity, internally } from '../base/activity';
import { hiddenField } from '../base/hidden-field';
import { currentScope, startingScope } from '../scope/context';
import type { Scope } from '../scope/scope';
import { guardCommands } from './guards/commands';
import { guardConnections } from './guards/connections';
import type { Effect } from './guards/effect';
import { guardExit, guardExitFunction } from './guards/exit';
import { guardFiles } from './guards/files';
import { Guards } from './guards/guard';
import { guardLookUps } from './guards/look-ups';
import { builtIn, isInSandbox, realProcess } from './guards/node';
import { isWithin, targetOf } from './guards/paths';
import { followOrigins, stopFollowingOrigins } from './trace/origins';
import { type Trace, trace } from './trace/trace';

export type TracedEffect = Effect & Trace;

/** Runs `internally`, in the async context of the effect. It gives an error to refuse the effect. */
export type Listener = (effect: TracedEffect) => Error | undefined;

export interface WatchOptions {
  /** Leaves effects out before they are traced, which is the costly part. */
  ignores?(effect: Effect): boolean;
  /** Goes on after the scope has ended, for the work that it left running. */
  outlastsScope?: boolean;
  /** Also tells of changes in the temporary folder, and of connections to the servers of this process. */
  includesLocal?: boolean;
}

interface Watcher extends WatchOptions {
  readonly listener: Listener;
  readonly temporaryFolder: string;
}

const watchersByScope = hiddenField<Set<Watcher>>();
let openWatchers = 0;
let guards: Guards | undefined;

/** The scopes round the running code: the current ones, and those that ended while it ran. Innermost first. */
export function surroundingScopes(): Set<Scope> {
  const scopes = new Set<Scope>();
  for (const innermost of [currentScope(), startingScope()]) {
    for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) scopes.add(scope);
  }
  return scopes;
}

function isLocal(effect: Effect, temporaryFolder: string): boolean {
  if (effect.kind === 'connection') return effect.isOwn;
  return effect.kind === 'file' && effect.path !== temporaryFolder && isWithin(temporaryFolder, effect.path);
}

function isOfConcern(effect: Effect, { temporaryFolder, includesLocal, ignores }: Watcher): boolean {
  return (includesLocal || !isLocal(effect, temporaryFolder)) && !ignores?.(effect);
}

function report(effect: Effect, watchers: readonly Watcher[]): Error | undefined {
  const concerned = watchers.filter((watcher) => isOfConcern(effect, watcher));
  if (concerned.length === 0) return undefined;
  const traced = { ...effect, ...trace() };
  if (traced.author === 'tooling') return undefined;
  // Such as the idle timer of a pool from before the seal, or a coverage tool's handler for the end of the process.
  if (traced.author === 'unknown' && (effect.isOngoing || realProcess()._exiting)) return undefined;
  return concerned.map(({ listener }) => listener(traced)).find(Boolean);
}

function judge(effects: () => Effect[]): Error | undefined {
  // While it inspects a value, doublecast runs the user's getters.
  if (activity.internal && !activity.inspecting) return undefined;
  return internally(() => {
    const watchers = [...surroundingScopes()].flatMap((scope) => [...(watchersByScope.get(scope) ?? [])]);
    for (const effect of watchers.length > 0 ? effects() : []) {
      const error = report(effect, watchers);
      if (error) return error;
    }
    return undefined;
  });
}

function outermost(scope: Scope): Scope {
  return scope.parent?.parent ? outermost(scope.parent) : scope;
}

export function removeGuards(): void {
  guards?.remove();
  guards = undefined;
}

/** They stay once they are on, for the work that scopes leave running. In a sandbox they end with the test file. */
function installGuards(scope: Scope): Guards {
  const installed = new Guards(judge);
  try {
    for (const install of [guardFiles, guardConnections, guardLookUps, guardCommands, guardExit]) install(installed);
  } catch (error) {
    installed.remove();
    throw error;
  }
  if (isInSandbox()) outermost(scope).onClose(removeGuards);
  return installed;
}

/**
 * Tells `listener` of the real effects in `scope` and the scopes inside it. Left out are the temporary folder, the
 * servers of this process, and the work of the runner, the compiler and doublecast. Gives the way to stop early.
 */
export function watchEffects(scope: Scope, listener: Listener, options: WatchOptions = {}): () => void {
  return internally(() => {
    guards ??= installGuards(scope);
    guardExitFunction(guards);
    const temporaryFolder = targetOf(builtIn<typeof import('node:os')>('node:os').tmpdir());
    const watcher = { ...options, listener, temporaryFolder };
    const watchers = watchersByScope.get(scope) ?? new Set();
    watchersByScope.set(scope, watchers.add(watcher));
    if (openWatchers++ === 0) followOrigins();

    let isOpen = true;
    function close(): void {
      if (isOpen && --openWatchers === 0) stopFollowingOrigins();
      isOpen = false;
    }
    function stop(): void {
      watchers.delete(watcher);
      close();
    }
    scope.onClose(options.outlastsScope ? close : stop);
    return () => internally(stop);
  });
}
