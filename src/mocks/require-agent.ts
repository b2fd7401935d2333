import { state } from '../agent/runtime/state';
import { absolutePosition, captureLocation } from '../base/location';
import { agentAbsent, fileNotInstrumented } from '../report/agent';

export function isAgentActive(): boolean {
  return state.installed;
}

/**
 * Throws unless the agent runs and has instrumented the calling file. Call it inside an `entryPoint`.
 * `what` starts the message: "mockConstruction(Trouble)".
 */
export function requireAgent(what: string): void {
  if (!isAgentActive()) throw agentAbsent(what);
  const file = absolutePosition(captureLocation())?.replace(/(\?.*)?:\d+:\d+$/, '');
  if (file !== undefined && !mayBeInstrumented(file)) throw fileNotInstrumented(what, file);
}

function mayBeInstrumented(file: string): boolean {
  if (state.files.has(file)) return true;
  // Code from `eval`, the REPL or a bundle has no path to judge by.
  if (!/^([A-Za-z]:)?[\\/]/.test(file)) return true;
  const normal = (path: string): string => path.replaceAll('\\', '/').replace(/^[A-Za-z]:/, '');
  return [...state.files].some((known) => normal(known) === normal(file));
}
