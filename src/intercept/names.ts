// Names that users ask for, and the check that they exist.

import type { Key } from '../base/builtins';
import type { OptionRule } from '../errors/arguments';
import { formatValue } from '../errors/format';
import { agentAbsent } from '../replace/agent-messages';
import { isAgentActive } from '../replace/require-agent';
import { interceptPrivateMethod } from '../replace/runtime/replacements';
import type { Interceptable } from './interceptable';
import { classesOf } from './members';
import { classNotInstrumented, noSuchMember, privateLowered } from './messages';

export interface NamePattern {
  readonly text: string;
  /** Absent for a regular expression. */
  readonly key?: Key;
  /** Only a name or an expression with a `#` in it reaches private methods. */
  readonly isPrivate: boolean;
  matches(key: Key): boolean;
}

export const aKey: OptionRule = {
  wanted: 'the name of a member',
  accepts: (value) => typeof value === 'string' || typeof value === 'symbol',
};

export function exactly(key: Key): NamePattern {
  const isPrivate = typeof key === 'string' && key.startsWith('#');
  return { text: formatValue(key), key, isPrivate, matches: (other) => other === key };
}

export function resembling(expression: RegExp): NamePattern {
  // `search` ignores the position that a global expression keeps between uses.
  const matches = (key: Key): boolean => typeof key === 'string' && key.search(expression) >= 0;
  return { text: String(expression), isPrivate: expression.source.includes('#'), matches };
}

function whyUnreachable(target: object, { key, text }: NamePattern): Error | undefined {
  const what = `Intercepting the private method ${text}`;
  if (typeof key !== 'string') return isAgentActive() ? undefined : agentAbsent(what);
  for (const Class of classesOf(target)) {
    const outcome = interceptPrivateMethod(Class, key, () => undefined);
    if (typeof outcome === 'function') outcome();
    if (outcome === 'lowered') return privateLowered(Class, key);
    if (outcome === 'not-instrumented') return isAgentActive() ? classNotInstrumented(Class, key) : agentAbsent(what);
  }
  return undefined;
}

/** Throws unless `name` stands for something. Within `or`, a misspelt name would otherwise go unnoticed. */
export function requireMembers(target: object, members: readonly Interceptable[], name: NamePattern): void {
  const isOptional = name.key === undefined && !name.isPrivate;
  if (isOptional || members.some(({ key }) => name.matches(key))) return;
  throw (name.isPrivate && whyUnreachable(target, name)) || noSuchMember(target, name.text, members);
}
