// The agent puts functions of its own into the user's code. A stack trace must look as if they were not there.
import { CONSTANT, STEP } from '../../../replace/runtime/top-level';

type CallSite = NodeJS.CallSite;

class MovedSite {
  constructor(
    readonly site: CallSite,
    private readonly position: number,
    private readonly line: number,
    private readonly column: number,
  ) {}

  getPosition(): number {
    return this.position;
  }

  getLineNumber(): number {
    return this.line;
  }

  getColumnNumber(): number {
    return this.column;
  }

  toString(): string {
    return this.site.toString().replace(/\d+:\d+(?=\)?$)/, `${this.line}:${this.column}`);
  }
}

let hasAllMethods = false;

/** Source map libraries copy a call site by the names on its prototype, which differ between engines. */
function addOtherMethods(sample: CallSite): void {
  const prototype = MovedSite.prototype as unknown as Record<string, unknown>;
  for (const name of Object.getOwnPropertyNames(Object.getPrototypeOf(sample)) as (keyof CallSite)[]) {
    prototype[name] ??= function (this: MovedSite) {
      return this.site[name]();
    };
  }
  hasAllMethods = true;
}

/** A call site like `site`, at another place in its file. */
export function movedSite(site: CallSite, position: number, line: number, column: number): CallSite {
  if (!hasAllMethods) addOtherMethods(site);
  return new MovedSite(site, position, line, column) as unknown as CallSite;
}

/** The function round a top-level statement knows the place, and its caller the name. They become one frame. */
function merged(step: CallSite, caller: CallSite): CallSite {
  const site = movedSite(caller, step.getPosition(), Number(step.getLineNumber()), Number(step.getColumnNumber()));
  if (step.isAsync()) return site;
  const text = String(site).replace(/^async /, '');
  return Object.assign(site, { isAsync: () => false, toString: () => text });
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
