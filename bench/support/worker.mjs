import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const LIMIT_SECONDS = 180;

/** Runs a script in a process of its own. Gives the JSON that it printed, or nothing if it ran out of time. */
export function runWorker(url, args) {
  const script = fileURLToPath(url);
  const { status, stdout, error } = spawnSync(
    process.execPath,
    [...process.execArgv, '--expose-gc', '--max-old-space-size=8192', script, ...args.map(String)],
    { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'], timeout: LIMIT_SECONDS * 1000 },
  );
  if (error?.code === 'ETIMEDOUT') return undefined;
  if (status !== 0) throw new Error(`${script} failed for: ${args.join(', ')}`, { cause: error });
  return JSON.parse(stdout);
}

/** Keeps in `best` the least value seen under each key. */
export function keepBest(best, sample) {
  if (sample === undefined) throw new Error(`A measurement took more than ${LIMIT_SECONDS} seconds.`);
  for (const [key, value] of Object.entries(sample)) best[key] = Math.min(best[key] ?? value, value);
}

/** The names that contain every word of `only`. */
export function select(names, only) {
  const chosen = names.filter((name) => only.split(' ').every((word) => name.includes(word)));
  if (chosen.length === 0) throw new Error(`Nothing matches --only "${only}". Choose from:\n${names.join('\n')}`);
  return chosen;
}
