// Watches for what the code reaches through no collaborator: real I/O, the clock and randomness.
import crypto from 'node:crypto';
import fs from 'node:fs';
import { internally } from '../../base/activity';
import type { AnyFunction } from '../../base/builtins';
import { callSites } from '../../base/call-sites';
import { isNative } from '../../base/reflection';
import { constructionSite, functionSite } from '../../replace/agent-sites';
import { canPatch, patchFor } from '../../replace/patch';
import { methodSite } from '../../replace/property-sites';
import type { Site, SiteCall } from '../../replace/site';
import { originalOf } from '../../replace/trampoline';
import { isInSight } from '../../scope/sight';
import { isNode } from '../../seal/guards/node';
import { trace } from '../../seal/trace/trace';
import { watchEffects } from '../../seal/watch';
import { callerOf, LIBRARY_FOLDER } from './context';
import type { Session } from './session';

export interface UnnamedUse {
  /** Such as `a connection to 127.0.0.1:5432`, or `Date.now()`. */
  readonly description: string;
  readonly line: string | undefined;
  /** What to name as a collaborator: a global such as `Date`, or the specifier of an import. */
  readonly source: string | undefined;
}

/** `isEffect`: the use would change something outside. An error that this gives goes to the code in place of the use. */
export type OnUnnamed = (use: UnnamedUse, isEffect: boolean) => Error | undefined;

const READS = 'access exists lstat opendir readdir readFile readlink stat'.split(' ');

/** The seal tells of connections, commands and changes to files. These are the rest: a label, a source, and methods. */
function watchedMethods(): [label: string, source: string, holder: object, keys: string[]][] {
  return [
    ['Date', 'Date', originalOf(Date), isNative(originalOf(Date)) ? ['now'] : []],
    ['Math', 'Math', Math, ['random']],
    ['performance', 'performance', globalThis.performance, ['now']],
    ['process', 'process.hrtime', process, ['hrtime']],
    ['crypto', 'globalThis.crypto', globalThis.crypto, ['getRandomValues', 'randomUUID']],
    ['crypto', 'node:crypto', crypto, ['randomBytes', 'randomFill', 'randomFillSync', 'randomInt', 'randomUUID']],
    ['fs', 'node:fs', fs, ['createReadStream', ...READS, ...READS.map((name) => `${name}Sync`)]],
    ['fs.promises', 'node:fs', fs.promises, READS],
  ];
}

/** What a test has mocked is not real. Jest and Vitest mark their mocks in the first way, and Sinon in the second. */
function isMocked(fn: AnyFunction, site: Site): boolean {
  return (
    '_isMockFunction' in fn ||
    'isSinonProxy' in fn ||
    site.layers.some(({ scope }) => !scope.isRoot && isInSight(scope))
  );
}

/**
 * Tells `onUse` of each, until the session is restored.
 * Call it before the collaborators are installed, so that their layers come first.
 */
export function watchUnnamed(session: Session, onUse: OnUnnamed): void {
  const { replacement, asyncWork } = session;
  const seenCallers = new Set<string>();
  // What one watched call makes of another is no use by the code: graceful-fs reads the clock whenever a file is closed.
  let isInsideUse = false;

  function report({ manner }: SiteCall, description: string, source: string): Error | undefined {
    // A full trace is slow, so a loop gets one. What Node asks of itself, as in `fetch`, is no use by the code.
    const caller = callSites(manner.boundary, 3).find(
      (frame) => frame.getFileName() && !frame.getFileName()?.startsWith(LIBRARY_FOLDER),
    );
    const place = `${caller?.getFileName()}:${caller?.getLineNumber()}:${caller?.getColumnNumber()} ${description}`;
    if (place.startsWith('node:') || seenCallers.has(place) || callerOf(manner.boundary) !== 'project')
      return undefined;
    const { author, line } = trace();
    if (author === 'tooling') return undefined;
    const error = onUse({ description, line, source }, false);
    if (error === undefined) seenCallers.add(place);
    return error;
  }

  function watch(site: Site, description: string, source: string, counts = (_call: SiteCall): boolean => true): void {
    site.add(replacement, {
      group: watch,
      handle(call) {
        const error = internally(
          () => session.isCodeRunning && !isInsideUse && counts(call) && report(call, description, source),
        );
        if (error) throw error;
        const outer = isInsideUse;
        isInsideUse = true;
        try {
          return call.proceed(call.self, call.args);
        } finally {
          isInsideUse = outer;
        }
      },
    });
  }

  for (const [label, source, holder, keys] of watchedMethods()) {
    for (const key of keys) {
      const fn = holder && Reflect.get(holder, key);
      if (typeof fn !== 'function' || !canPatch(holder, key, 'value') || isMocked(fn, methodSite(holder, key)))
        continue;
      for (const site of [methodSite(holder, key), functionSite(fn)]) watch(site, `${label}.${key}()`, source);
    }
  }
  if (isNative(originalOf(Date))) {
    const site = constructionSite(Date);
    watch(site, 'new Date()', 'Date', ({ args, manner }) => args.length === 0 || manner.newTarget === undefined);
    // Without the agent only this sees `new Date()`. It is kept for sealed runs, since it makes `date.constructor !== Date`.
    if (session.settings.sealed) patchFor(replacement, globalThis, 'Date', { value: site.trampoline });
  }
  if (!isNode()) return;
  replacement.onRestore(
    watchEffects(
      session.scope,
      ({ description, line, through }) => onUse({ description, line, source: through }, true),
      {
        includesLocal: true,
        outlastsScope: true,
        ignores: (effect) =>
          !session.isCodeRunning || (asyncWork.hasServer && effect.kind === 'connection' && effect.isOwn),
      },
    ),
  );
}
