// A recording in memory. docs/recording-format.md specifies the file.
import type { Node, Value } from '../values/tree';

export const FORMAT = 'doublecast recording';
export const VERSION = 2;

/** What the code under test does to a collaborator. */
export const INTERACTIONS = ['call', 'new', 'get', 'set', 'has', 'delete', 'keys'] as const;
export type InteractionKind = (typeof INTERACTIONS)[number];

/** What collaborators do to the code: call one of its functions, or settle a promise that they gave it. */
export const EVENTS = ['callback', 'settle'] as const;

/** `complete` is the settling of a promise that the code gave to a collaborator. */
export const STEP_KINDS = [...INTERACTIONS, ...EVENTS, 'complete', 'outcome'] as const;
export type StepKind = (typeof STEP_KINDS)[number];

/**
 * How long after the step before: while the code was still running, before any microtask, before the microtasks ran
 * out, or later.
 */
export const TIMINGS = ['inline', 'sync', 'soon', 'later'] as const;
export type Timing = (typeof TIMINGS)[number];

/** What a collaborator did to an object that the code holds. */
export interface Change {
  object: number;
  set?: Node;
  delete?: string[];
}

export interface Step {
  kind: StepKind;
  /** The name of a collaborator, function or promise; or the `$id` of the object whose method is called back. */
  target: string | number;
  /** A property key, as `writeKey` gives it. */
  member?: string;
  timing?: Timing;
  /** On a `get`: the field never changed, so a replay answers it at any time, any number of times. */
  constant?: boolean;
  /** On a `set`: the code changed the value in place, or added the field, at some time since the last call. */
  edit?: boolean;
  /** On a `callback`: its caller ignores the result, so none is compared. */
  listener?: boolean;
  /** On the `outcome`: the code still had work running when the recording ended. */
  unfinished?: boolean;
  this?: Value;
  args?: Value[];
  /** What happened before it returned. */
  steps?: Step[];
  changes?: Change[];
  returns?: Value;
  throws?: Value;
  /** On the `outcome`: by name, the plain fields of the collaborators in it, for the test to read afterwards. */
  fields?: Node;
}

export interface Recording {
  version: number;
  name: string;
  steps: Step[];
}

export function isInteraction(step: Step): boolean {
  return INTERACTIONS.includes(step.kind as InteractionKind);
}

export function isEvent(step: Step | undefined): boolean {
  return step?.kind === 'callback' || step?.kind === 'settle';
}

/** The same for every step that is about one member of one collaborator. */
export function memberId({ target, member }: Step): string {
  return JSON.stringify([target, member]);
}

export interface PlacedStep {
  readonly step: Step;
  /** From 1, in the order in which the steps began. */
  readonly number: number;
  readonly depth: number;
}

export function flatten(steps: readonly Step[], depth = 0, placed: PlacedStep[] = []): PlacedStep[] {
  for (const step of steps) {
    placed.push({ step, number: placed.length + 1, depth });
    if (step.steps) flatten(step.steps, depth + 1, placed);
  }
  return placed;
}

/** Every tree that a step holds, those of its nested steps apart. */
export function treesOf(step: Step): Value[] {
  const changed = (step.changes ?? []).map((change) => change.set);
  return [step.this, ...(step.args ?? []), ...changed, step.returns, step.throws, step.fields].filter(
    (tree) => tree !== undefined,
  );
}
