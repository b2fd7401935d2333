// The agent puts functions of its own into the user's code. A stack trace must look as if they were not there.
import { CONSTANT, STEP } from '../../../replace/runtime/top-level';

type CallSite = NodeJS.CallSite;

/** A call site like `site`, at another place in its file. */
export function movedSite(site: CallSite, position: number, line: number, column: number): CallSite {
  // Source map libraries copy a call site by the names on its prototype.
  const methods: Record<string, unknown> = {};
  for (const name of Object.getOwnPropertyNames(Object.getPrototypeOf(site)) as (keyof CallSite)[]) {
    methods[name] = () => site[name]();
  }
  return Object.create(
    Object.assign(methods, {
      constructor: site.constructor,
      getPosition: () => position,
      getLineNumber: () => line,
      getColumnNumber: () => column,
      toString: () => String(site).replace(/\d+:\d+(?=\)?$)/, `${line}:${column}`),
    }),
  );
}

/** The function round a top-level statement knows the place, and its caller the name. They become one frame. */
function merged(step: CallSite, caller: CallSite): CallSite {
  const site = movedSite(caller, step.getPosition(), Number(step.getLineNumber()), Number(step.getColumnNumber()));
  if (step.isAsync()) return site;
  const text = String(site).replace(/^async /, '');
  Object.assign(Object.getPrototypeOf(site), { isAsync: () => false, toString: () => text });
  return site;
}

export function withoutAgentFrames(sites: readonly CallSite[]): CallSite[] {
  const shown: CallSite[] = [];
  for (const site of sites) {
    if (site.getFunctionName()?.endsWith(CONSTANT)) continue;
    const previous = shown.at(-1);
    const isCallerOfStep = previous?.getFunctionName() === STEP && previous.getFileName() === site.getFileName();
    shown.push(isCallerOfStep ? merged(shown.pop() as CallSite, site) : site);
  }
  return shown;
}
