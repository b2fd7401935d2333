import type { Key } from '../base/builtins';

/** A decorator for a public method or accessor, under standard decorators and under `experimentalDecorators`. */
export interface MemberDecorator {
  (value: unknown, context: { kind: 'method' | 'getter' | 'setter' | 'accessor'; private: false }): void;
  (holder: object, member: Key, descriptor: PropertyDescriptor): void;
}

/** The value is required unless `T` admits none. */
export type ValueArgument<T> = undefined extends T ? [value?: T] : [value: T];

/** An annotation that was given no value reads `true`. */
export type AnnotationValue<T> = T extends void ? true : T;

declare const VALUE: unique symbol;

/** Written `@Name(value)`, or `@Name` where it needs no value. */
export type Annotation<T = void> = {
  (...value: ValueArgument<T>): MemberDecorator;
  readonly name: string;
  /** For the compiler only. */
  readonly [VALUE]: T;
} & (undefined extends T ? MemberDecorator : unknown);
