import { misuse, pointingAt, VerificationError } from '../errors/errors';
import { entryFor } from './allow';
import type { TracedEffect } from './watch';

function quoted(text: string): string {
  return `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

export function refusal({ description, line, through, location }: TracedEffect, remedy: string): VerificationError {
  const lines = [
    `The seal refused ${description}.`,
    line && `Where: ${line}`,
    through && `Through: ${through}`,
    remedy,
  ];
  return pointingAt(new VerificationError(lines.filter(Boolean).join('\n')), location);
}

export function swallowedRefusal(refused: VerificationError): VerificationError {
  const message = `${refused.message}\nThe error did not reach the test: it was caught, or nothing waited for it.`;
  return pointingAt(new VerificationError(message), refused);
}

export function noteOnFailedTest({ description, line }: TracedEffect): string {
  return `doublecast: the seal refused ${description}${line ? ` at ${line}` : ''}.`;
}

function whatToMock({ kind, through }: TracedEffect): string {
  if (kind === 'exit') return "Mock it: replace(process, 'exit', mockFn())";
  if (through === undefined) return 'Mock the code that does it';
  if (through === 'fetch') return "Mock it: replace(globalThis, 'fetch', mockFn())";
  if (through.startsWith('node:')) return `Mock it: mockStatic(require('${through}'))`;
  return `Mock it: mockModule('${through}')`;
}

export function mockOrAllow(effect: TracedEffect): string {
  const [list, entry] = entryFor(effect) ?? [];
  const allow = entry === undefined ? '' : `\nOr allow it: seal({ allow: { ${list}: [${quoted(entry)}] } })`;
  return whatToMock(effect) + allow;
}

export const LEFT_RUNNING = 'A sealed test or scope started this work, and ended before it. Make it await the work.';

export function sealNeedsNode(): Error {
  return misuse(
    "seal() guards Node's own bindings, which a browser, Bun and Deno do not have.",
    'Call it only in tests that run in Node.',
  );
}

export function sealNeedsScope(): Error {
  return misuse(
    'seal() has no scope to end with here, so it would go on to seal other test files in this process.',
    "Set doublecast up for the runner, and call seal() in a test, a hook or Jest's setupFilesAfterEnv. Or write: scope(() => { seal(); … })",
  );
}
