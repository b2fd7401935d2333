import { internally } from '../../../base/activity';
import { apply, nodeModule } from '../../../base/builtins';
import { movedSite, withoutAgentFrames } from './agent-frames';
import { insertionsOf, locate, plainOffset } from './insertions';

type CallSite = NodeJS.CallSite;
type Formatter = (error: Error, sites: CallSite[]) => unknown;

/** Functions of the agent that stay on the stack while a module runs. Their frames are left out. */
const HOOK_FRAME = /^doublecast(Load|Compile|Emit)$/;

function withPlainPosition(site: CallSite): CallSite {
  const insertions = site.isEval() ? undefined : insertionsOf(site.getFileName() ?? '');
  if (insertions === undefined) return site;
  const { plain, inside } = locate(insertions, site.getPosition());
  const lineStart = plainOffset(insertions, site.getPosition() - Number(site.getColumnNumber()) + 1);
  const [line, column] = inside ? inside.slice(2) : [site.getLineNumber(), plain - lineStart + 1];

  return movedSite(site, plain, Number(line), Number(column));
}

function plainSites(sites: CallSite[]): CallSite[] {
  try {
    const shown = sites.filter((site) => !HOOK_FRAME.test(site.getFunctionName() ?? ''));
    return withoutAgentFrames(shown.map(withPlainPosition));
  } catch {
    // Someone called the formatter with call sites of their own making.
    return sites;
  }
}

/** For a realm with no formatter. Node then asks the main realm's, which is where Jest 30 puts its source maps. */
function formatPlainly(error: Error, sites: CallSite[]): unknown {
  const MainError: ErrorConstructor = nodeModule<typeof import('node:vm')>('node:vm')?.runInThisContext('Error');
  if (MainError !== Error && MainError?.prepareStackTrace) return MainError.prepareStackTrace(error, sites);
  return [Error.prototype.toString.call(error), ...sites].join('\n    at ');
}

/**
 * Hands every stack formatter, present or future, the columns that the code had before it was instrumented.
 * A source map could not do that: ts-node and others look positions up in their own copy of the compiler's map.
 */
export function correctStackTraces(): void {
  const wrappers = new WeakMap<Formatter, Formatter>();
  let formatting = false;

  function correcting(format: Formatter): Formatter {
    const known = wrappers.get(format);
    if (known) return known;
    function wrapper(this: unknown, error: Error, sites: CallSite[]): unknown {
      // A formatter may pass its call sites on to the one that it replaced.
      if (formatting) return apply(format, this, [error, sites]);
      formatting = true;
      try {
        return internally(() => apply(format, this, [error, plainSites(sites)]));
      } finally {
        formatting = false;
      }
    }
    wrappers.set(format, wrapper).set(wrapper, wrapper);
    return wrapper;
  }

  const initial = correcting((Error.prepareStackTrace as Formatter | undefined) ?? formatPlainly);
  let current = initial;
  Object.defineProperty(Error, 'prepareStackTrace', {
    configurable: true,
    get: () => current,
    set(this: object, format: unknown) {
      // Subclasses inherit this setter, and assigning to one of them must not reach Error.
      if (this !== Error) Object.defineProperty(this, 'prepareStackTrace', ownProperty(format));
      else current = typeof format === 'function' ? correcting(format as Formatter) : initial;
    },
  });
}

function ownProperty(value: unknown): PropertyDescriptor {
  return { value, writable: true, enumerable: true, configurable: true };
}
