// Works out the type of an interceptor from the target and the selector.
import type { AnyClass, AnyFunction, Key } from '../base/builtins';
import type { Interceptor, MemberKind } from './call';

type IsAny<T> = 0 extends 1 & T ? true : false;

/** The instances of a class. An object, or a function that is no class, stands for itself. */
type InstanceOf<Target> = Target extends AnyClass & { prototype: infer Prototype }
  ? IsAny<Prototype> extends true
    ? Target extends abstract new (
        ...args: never
      ) => infer Instance
      ? Instance
      : Target
    : Prototype
  : Target;

/** Whether `Name` stands for members that the compiler cannot list. */
type IsOpen<Name> = Name extends `#${string}` ? true : string extends Name ? true : symbol extends Name ? true : false;

type Missing<Target, Name> = Name extends keyof InstanceOf<Target> | keyof Target
  ? never
  : IsOpen<Name> extends true
    ? never
    : Name;

/** Nothing if the target has these members; else a type that no argument has, which the compiler's message shows. */
export type KnownName<Target, Name> = [Missing<Target, Name>] extends [never]
  ? unknown
  : { 'no such public member (for a private one, widen its name to string)': Missing<Target, Name> };

type Receiver<Target, Name, Static> = [Static] extends [true]
  ? Target
  : Name extends keyof InstanceOf<Target>
    ? InstanceOf<Target>
    : Name extends keyof Target
      ? Target
      : InstanceOf<Target>;

interface Shape<Args, Result> {
  args: Args;
  result: Result;
}

/** One shape for each of up to four overloads. */
type MethodShape<F> = F extends {
  (...args: infer A1): infer R1;
  (...args: infer A2): infer R2;
  (...args: infer A3): infer R3;
  (...args: infer A4): infer R4;
}
  ? Shape<A1, R1> | Shape<A2, R2> | Shape<A3, R3> | Shape<A4, R4>
  : never;

type AccessorShape<Value, Kind> = 'get' extends Kind
  ? Shape<'set' extends Kind ? [] | [value: Value] : [], Value>
  : Shape<[value: Value], unknown>;

type ValueShape<Value, Kind> =
  IsAny<Value> extends true
    ? Shape<unknown[], unknown>
    : ['call', NonNullable<Value>] extends [Kind, AnyFunction]
      ? MethodShape<NonNullable<Value>>
      : AccessorShape<Value, Kind>;

type ShapeOf<Target, Name, Kind, Static> = Name extends keyof Receiver<Target, Name, Static>
  ? ValueShape<Receiver<Target, Name, Static>[Name], Kind>
  : Shape<[Kind] extends ['set'] ? [value: unknown] : unknown[], unknown>;

/** Exact for members that are selected by name; `unknown` arguments and result for the rest. */
export type InterceptorFor<Target, Name extends Key, Kind extends MemberKind, Static> =
  ShapeOf<Target, Name, Kind, Static> extends infer Found extends Shape<unknown[], unknown>
    ? Interceptor<Receiver<Target, Name, Static>, Found['args'], Found['result'], Name>
    : never;
