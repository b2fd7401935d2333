/** `T`, but no source for inference. The built-in `NoInfer` would need TypeScript 5.4. */
export type Given<T> = [T][T extends unknown ? 0 : never];

/** Any class whose instances are `T`, abstract or with a private constructor too. */
// biome-ignore lint/complexity/noBannedTypes: a private constructor leaves no construct signature to ask for
export type ClassOf<T> = Function & { prototype: T };

export type Constructor<T = unknown, Args extends unknown[] = never> = abstract new (...args: Args) => T;
