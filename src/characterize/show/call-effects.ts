// What a collaborator did with its arguments, as statements in the answer of a stub.
import { enclose, quote } from '../format/layout';
import { flatten, isInteraction, type Step } from '../format/steps';
import { isHiddenKey } from '../values/keys';
import { eachNode, isNode, type Node, propertyKeysOf, type Value } from '../values/tree';
import { memberSource } from './source';
import type { ValueCode } from './value-code';

/** The way from `args` to the first node that `wanted` accepts, through arrays and properties. */
function wayTo(tree: Value, wanted: (found: Node) => boolean, way: string): string | undefined {
  if (!isNode(tree)) return undefined;
  if (wanted(tree)) return way;
  const children = [
    ...((tree.$array ?? []) as Value[]).map((item, index): [Value, string] => [item, `[${index}]`]),
    ...propertyKeysOf(tree).flatMap((key): [Value, string][] =>
      isHiddenKey(key) || key.startsWith('$Symbol(') ? [] : [[tree[key], memberSource(key)]],
    ),
  ];
  for (const [child, step] of children) {
    const found = wayTo(child, wanted, way + step);
    if (found) return found;
  }
  return undefined;
}

function inArguments(step: Step, wanted: (found: Node) => boolean): string | undefined {
  return wayTo({ $array: step.args ?? [] }, wanted, 'args');
}

function calleeIn(step: Step, { target }: Step): string | undefined {
  return inArguments(step, (tree) => (typeof target === 'number' ? tree.$id : tree.$function) === target);
}

export class CallEffects {
  /** For each call: the callbacks of its arguments that came later by themselves, and those inside other calls. */
  private readonly later = new Map<Step, Step[]>();
  private readonly kept = new Map<Step, Step[]>();

  constructor(
    steps: readonly Step[],
    private readonly code: ValueCode,
  ) {
    const givers = new Map<Value, Step>();
    for (const { step, depth } of flatten(steps)) {
      if (isInteraction(step)) eachNode(step.args, (tree) => '$function' in tree && givers.set(tree.$function, step));
      const giver = step.kind === 'callback' ? givers.get(step.target) : undefined;
      if (giver === undefined || giver.steps?.includes(step)) continue;
      const lists = depth === 0 ? this.later : this.kept;
      lists
        .set(giver, lists.get(giver) ?? [])
        .get(giver)
        ?.push(step);
    }
  }

  /** Whether the statements need an object named `callbacks`, for functions that one call gets and another calls. */
  get keepsCallbacks(): boolean {
    return this.kept.size > 0;
  }

  /** `end` is the step that tells how the call came out. */
  of(step: Step, end: Step, indent: string): string[] {
    const slot = (callback: Step): string => `callbacks[${quote(String(callback.target))}]`;
    const call = (callback: Step, callee: string): string => {
      const args = (callback.args ?? []).map((argument) => this.code.sample(argument, `${indent}  `));
      const isSure = callback.member === undefined && callee.startsWith('args');
      return callee + memberSource(callback.member) + (isSure ? '' : '?.') + enclose('(', args, ')', indent);
    };
    const given = (callbacks: Step[] | undefined, write: (callback: Step, callee: string) => string): string[] =>
      (callbacks ?? []).flatMap((callback) => {
        const callee = calleeIn(step, callback);
        return callee === undefined ? [] : write(callback, callee);
      });
    const atOnce = (step.steps ?? []).flatMap((callback) => {
      const isKept = this.keepsCallbacks && typeof callback.target === 'string';
      const callee = calleeIn(step, callback) ?? (isKept ? slot(callback) : undefined);
      return callee === undefined ? [] : `${call(callback, callee)};`;
    });
    const changes = [...new Set([step, end])].flatMap((each) => each.changes ?? []);
    return [
      ...new Set(given(this.kept.get(step), (callback, callee) => `${slot(callback)} = ${callee};`)),
      ...atOnce,
      ...changes.flatMap(({ object, set }) => {
        const target = inArguments(step, (tree) => tree.$id === object);
        const isProperties = set !== undefined && propertyKeysOf(set).length === Object.keys(set).length;
        return target && isProperties ? `Object.assign(${target}, ${this.code.sample(set, indent)});` : [];
      }),
      ...given(this.later.get(step), (callback, callee) => `setTimeout(() => ${call(callback, callee)});`),
    ];
  }
}
