// What the agent costs: how fast it transforms, and how much slower instrumented code runs.
import { recursionDepths, runningCosts } from './running.mjs';
import { transformSpeeds } from './transforming.mjs';

export async function agent({ rounds = 3 }) {
  return `${transformSpeeds(rounds)}\n\n${await runningCosts(rounds)}\n\n${recursionDepths()}`;
}
