import { hiddenField } from '../base/hidden-field';
import type { Answer } from '../base/invocation';
import type { Behaviour } from '../calls/double';
import { aBoolean, aFunction, anArray, anObject, aString } from '../errors/arguments';
import { SETTING_RULES } from '../scope/configure';
import { currentScope } from '../scope/context';
import type { Strictness } from '../scope/scope';

export interface DoubleOptions<T = unknown> {
  /** What messages call it. */
  name?: string;
  /** Values of members, handed out as they are. */
  props?: Partial<T>;
  /** Answers the calls that no stub matches. */
  answer?: Answer;
  strictness?: Strictness;
  /** Match against copies of the arguments, taken at call time. */
  snapshotArguments?: boolean;
}

export interface MockOptions<T = unknown, Args = unknown[]> extends InterfaceMockOptions<T> {
  /** Runs the real constructor with these, so that fields and `#private` state exist. */
  constructorArgs?: Args;
}

export interface InterfaceMockOptions<T = unknown> extends DoubleOptions<T> {
  /** Makes it a function too, with members of its own, as an axios instance is. */
  callable?: boolean;
}

export const DOUBLE_RULES = {
  name: aString,
  props: anObject,
  answer: aFunction,
  strictness: SETTING_RULES.strictness,
  snapshotArguments: SETTING_RULES.snapshotArguments,
};

export const MOCK_RULES = { ...DOUBLE_RULES, constructorArgs: anArray, callable: aBoolean };

/** What the ready-made answers tell a double beyond their result. */
export const presets = hiddenField<Omit<Behaviour, 'answer'>>();

const MOCK: Behaviour = { kind: 'defaults' };
const SPY: Behaviour = { kind: 'real' };

/** A configured 'strict' comes first, since it spares a mock that has an answer. */
function configuredAnswer(): Answer | undefined {
  const { answer, strictness } = currentScope().settings;
  return strictness === 'strict' ? undefined : answer;
}

export function behaviourOf(options: DoubleOptions, isSpy: boolean): Behaviour {
  const { answer = isSpy ? undefined : configuredAnswer(), strictness, snapshotArguments } = options;
  const usual = isSpy ? SPY : MOCK;
  if (answer === undefined && strictness === undefined && snapshotArguments === undefined) return usual;
  const preset = answer === undefined ? usual : (presets.get(answer) ?? { kind: 'custom' });
  return { ...preset, answer, strictness, snapshotArguments };
}
