// What the core asks of the agent. The hooks read what is set here.
import type { AnyFunction } from '../../base/builtins';
import { type ConstructionInterceptor, state, without } from './state';

export { interceptPrivateMethod, privateMethodsOf } from './private-methods';

/** Wherever instrumented code calls or passes `original`, it gets `substitute`. Returns the undo. */
export function replaceFunction(original: AnyFunction, substitute: AnyFunction): () => void {
  state.substitutes.set(original, substitute);
  state.originals.set(substitute, original);
  state.replaced += 1;
  state.everReplaced = true;
  let active = true;
  return () => {
    if (!active) return;
    active = false;
    state.substitutes.delete(original);
    state.replaced -= 1;
  };
}

/** Every instrumented `new` asks the interceptors, newest first, for a class to construct instead. Returns the undo. */
export function interceptConstruction(substituteFor: ConstructionInterceptor): () => void {
  // An entry of its own, so that one function can be registered twice and undone one at a time.
  const entry: ConstructionInterceptor = (Class) => substituteFor(Class);
  state.constructionInterceptors = { value: entry, older: state.constructionInterceptors };
  return () => {
    state.constructionInterceptors = without(state.constructionInterceptors, entry);
  };
}
