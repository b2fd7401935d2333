declare global {
  interface SymbolConstructor {
    readonly dispose: unique symbol;
  }
}

export interface Disposer {
  /**
   * Ends it with the block that declares it.
   *
   * @example
   * using _ = mockStatic(Clock);
   */
  [Symbol.dispose](): void;
}

// Where the engine has no `Symbol.dispose`, compilers look for this one.
const DISPOSE = Symbol.dispose ?? Symbol.for('Symbol.dispose');

/** Lets `using` call `dispose`. */
export function disposable<T extends object>(handle: T, dispose: () => void): T & Disposer {
  (handle as Record<symbol, unknown>)[DISPOSE] = dispose;
  return handle as T & Disposer;
}
