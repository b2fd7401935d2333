import { activity } from '../base/activity';
import { callSites } from '../base/call-sites';
import { agentAbsent, fileNotInstrumented, notReachedByReference } from './agent-messages';
import { placeInLanguage } from './runtime/language';
import { state } from './runtime/state';

export function isAgentActive(): boolean {
  return state.installed;
}

/**
 * Throws unless the agent runs and has instrumented the calling file. Call it inside an `entryPoint`.
 * `what` starts the message: "mockConstruction(Trouble)".
 */
export function requireAgent(what: string): void {
  if (!isAgentActive()) throw agentAbsent(what);
  // The stack's text goes through source maps, and may name a file that never ran, such as the source of a build.
  const script = callSites(activity.boundary ?? requireAgent, 2)
    .map((site) => site.getFileName())
    .find(Boolean);
  if (!script) return;
  const file = script.startsWith('file:') ? pathOfUrl(script) : script.replace(/\?.*/, '');
  if (!mayBeInstrumented(file)) throw fileNotInstrumented(what, file);
}

/** Like `requireAgent`, for a function that is to be replaced by reference. */
export function requireAgentFor(caller: string, target: object, name: string): void {
  const place = placeInLanguage(target);
  if (place !== undefined) throw notReachedByReference(caller, ...place);
  requireAgent(`${caller}(${name})`);
}

const pathOfUrl = (url: string): string => decodeURIComponent(url.replace(/^file:\/\/(\/(?=[A-Za-z]:))?|[?#].*/g, ''));

function mayBeInstrumented(file: string): boolean {
  if (state.files.has(file)) return true;
  // Code from `eval`, the REPL or a bundle has no path to judge by.
  if (!/^([A-Za-z]:)?[\\/]/.test(file)) return true;
  const normal = (path: string): string => path.replaceAll('\\', '/').replace(/^[A-Za-z]:/, '');
  return [...state.files].some((known) => normal(known) === normal(file));
}
