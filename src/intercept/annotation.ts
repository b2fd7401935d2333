import { entryPoint } from '../base/activity';
import { defineProperty, isObject, type Key } from '../base/builtins';
import { isAccessor } from '../base/reflection';
import type { Given } from '../base/types';
import { aString, expectArgument } from '../errors/arguments';
import { asHandle, type Handle, Replacement } from '../replace/replacement';
import { addNote, annotations, expectAnnotation, metadataKey } from './annotation-store';
import type { Annotation, ValueArgument } from './annotation-types';
import { expectTarget, membersOf } from './members';
import { misplacedAnnotation } from './messages';
import { aKey, exactly, requireMembers } from './names';
import type { KnownName } from './target-types';

function decorateStandard(annotation: Annotation, value: unknown, member: unknown, context: DecoratorContext): void {
  if (context.kind === 'class' || context.kind === 'field' || context.private) {
    throw misplacedAnnotation(annotation.name);
  }
  // The function is second best: another decorator may replace it.
  const bearer = context.metadata ?? (context.kind === 'accessor' ? (member as { get: object }).get : member);
  addNote(bearer as object, { annotation, key: context.name, isStatic: context.static, value });
}

function decorate(annotation: Annotation, value: unknown, [first, second, descriptor]: unknown[]): void {
  if (isObject(second)) {
    decorateStandard(annotation, value, first, second as DecoratorContext);
    return;
  }
  const { value: method, initializer } = (descriptor ?? {}) as { value?: unknown; initializer?: unknown };
  // Babel describes a field by its initializer.
  const isMember = isObject(descriptor) && initializer === undefined && (isAccessor(descriptor) || isObject(method));
  if (!isObject(first) || !isMember) throw misplacedAnnotation(annotation.name);
  const key = typeof second === 'symbol' ? second : String(second);
  addNote(first, { annotation, key, isStatic: typeof first === 'function', value });
}

/**
 * Makes a decorator that marks a method or accessor and changes nothing about it.
 *
 * @example
 * const Retry = annotation<number>('Retry');
 * class Client { @Retry(3) fetch() {} }
 */
export const annotation = entryPoint(function annotation<T = void>(name: string): Annotation<T> {
  expectArgument('annotation()', name, aString, "annotation('Traced')");
  // Without this symbol, code compiled by tsc hands standard decorators no metadata.
  if (!('metadata' in Symbol)) {
    Reflect.defineProperty(Symbol, 'metadata', { value: metadataKey(), writable: true, configurable: true });
  }
  const made = entryPoint((...args: unknown[]): unknown =>
    args.length > 1
      ? decorate(made, undefined, args)
      : entryPoint((...place: unknown[]) => decorate(made, args[0], place)),
  ) as unknown as Annotation;
  annotations.set(defineProperty(made, 'name', { value: name }), true);
  return made as unknown as Annotation<T>;
});

/**
 * Annotates a member from outside, and leaves the member itself alone. The end of the scope takes it off again.
 *
 * @example
 * annotate(Client, 'fetch', Retry, 3);
 */
export const annotate = entryPoint(function annotate(target: object, key: Key, annotation: object, value?: unknown) {
  const example = "annotate(Account, 'deposit', Traced)";
  expectTarget('annotate()', target, example);
  const name = exactly(expectArgument('annotate()', key, aKey, example));
  expectAnnotation('annotate()', annotation);
  const members = membersOf(target);
  requireMembers(target, members, name);

  const replacement = new Replacement();
  for (const { holder, isStatic } of members.filter((member) => member.key === key)) {
    replacement.onRestore(addNote(holder, { annotation, key, isStatic, value, replacement }));
  }
  return asHandle({}, replacement);
}) as <Target extends object, Name extends Key, T>(
  target: Target,
  member: Name & KnownName<Target, Name>,
  annotation: Annotation<T>,
  ...value: ValueArgument<Given<T>>
) => Handle;
