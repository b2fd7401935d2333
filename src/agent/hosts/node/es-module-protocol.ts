// Two requests that the agent makes of its own resolve hook, which may run on Node's loader thread.
import type { ResolveFnOutput, ResolveHookContext } from 'node:module';

type Next<Result> = (specifier: string, context: Partial<ResolveHookContext>) => Result;

const RESOLVE = 'doublecast:resolve,';
const USE = 'doublecast:use,';

export type Resolution = Pick<ResolveFnOutput, 'url' | 'format'>;

/** For `import.meta.resolve`, which takes no parent and tells no format. `readResolution` reads its answer. */
export function resolveRequest(specifier: string, parentURL: string): string {
  return RESOLVE + encodeURIComponent(JSON.stringify([specifier, parentURL]));
}

export function readResolution(answer: string): Resolution | undefined {
  return JSON.parse(decodeURIComponent(answer.slice(RESOLVE.length))) ?? undefined;
}

/** A specifier that resolves to exactly this, whatever other hooks would make of the URL. */
export function useRequest(resolution: Resolution): string {
  return USE + JSON.stringify(resolution);
}

/** A stand-in is JavaScript even where the import says `with { type: 'json' }`. */
export function used({ url, format }: Resolution): ResolveFnOutput {
  return { url, format, shortCircuit: true, ...(url.startsWith('data:') && { importAttributes: {} }) };
}

function answer(found: Resolution | undefined): ResolveFnOutput {
  const resolution = found ? { url: found.url, format: found.format } : null;
  return { url: RESOLVE + encodeURIComponent(JSON.stringify(resolution)), shortCircuit: true };
}

/** The hook's answer to one of the two requests, or `undefined` for any other specifier. */
export function answerRequest<Result extends ResolveFnOutput | Promise<ResolveFnOutput>>(
  request: string,
  context: ResolveHookContext,
  next: Next<Result>,
): Result | undefined {
  if (request.startsWith(USE)) return used(JSON.parse(request.slice(USE.length))) as Result;
  if (!request.startsWith(RESOLVE)) return undefined;
  const [specifier, parentURL] = JSON.parse(decodeURIComponent(request.slice(RESOLVE.length)));
  try {
    const found = next(specifier, { ...context, parentURL });
    return (found instanceof Promise ? found.then(answer, () => answer(undefined)) : answer(found)) as Result;
  } catch {
    return answer(undefined) as Result;
  }
}
