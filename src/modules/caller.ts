import { requireAgent } from '../replace/require-agent';
import { noModuleHost } from './messages';
import { callingFile, hasModuleHost, moduleHost } from './registry/host';
import { currentTestFile } from './registry/test-file';

/** Throws unless the agent can route what the runner loads. `what` starts the message. */
export function requireModuleHost(what: string): void {
  requireAgent(what);
  if (!hasModuleHost()) throw noModuleHost(what);
  moduleHost().prepare?.();
}

/** The file that called the running entry point, and then the test file if the call came from a helper. */
export function callerAndTestFile(): string[] {
  const caller = callingFile();
  return [...new Set([caller, currentTestFile() ?? caller])];
}
