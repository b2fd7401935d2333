/** `T`, but no source for inference. The built-in `NoInfer` would need TypeScript 5.4. */
export type Given<T> = [T][T extends unknown ? 0 : never];

/** Any class whose instances are `T`, abstract or with a private constructor too. */
// biome-ignore lint/complexity/noBannedTypes: a private constructor leaves no construct signature to ask for
export type ClassOf<T> = Function & { prototype: T };

export type Constructor<T = unknown, Args extends unknown[] = never> = abstract new (...args: Args) => T;

/** The parameter lists of a class's constructor, overloads too; any list where the constructor is not public. */
export type ConstructorArgs<Class> = Class extends {
  new (...args: infer A): unknown;
  new (...args: infer B): unknown;
  new (...args: infer C): unknown;
  new (...args: infer D): unknown;
  new (...args: infer E): unknown;
}
  ? Known<A> | Known<B> | Known<C> | Known<D> | E
  : Class extends abstract new (
        ...args: infer Args
      ) => unknown
    ? Args
    : unknown[];

/** With fewer overloads than are asked for, the compiler may fill the first places with `unknown[]`. */
type Known<Args> = unknown[] extends Args ? never : Args;

// biome-ignore lint/suspicious/noExplicitAny: where the method is not known, users annotate what they take
export type UnknownArgs = any[];
