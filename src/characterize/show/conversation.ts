// Steps as stubs and calls in a test.
import { enclose } from '../layout';
import { flatten, type Step, treesOf } from '../recording/steps';
import { isHiddenKey } from '../values/keys';
import { isNode, type Node, nodesById, propertyKeysOf, type Value } from '../values/tree';
import { Code } from './code';
import { memberSource } from './source';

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

export class Conversation {
  readonly code: Code;
  /** The steps that a double can take part in, in order. */
  readonly calls: Step[];
  private readonly settlements = new Map<Value, Step>();
  /** The callbacks that came after the call that was given their function had returned. */
  private readonly laterCallbacks = new Map<Step, Step[]>();

  constructor(steps: readonly Step[], variableOf: (name: string) => string | undefined) {
    const all = flatten(steps).map(({ step }) => step);
    this.code = new Code(nodesById(all.flatMap(treesOf)), variableOf);
    this.calls = all.filter((step) => /^(call|new|get|set)$/.test(step.kind) && !step.constant);
    const givers = new Map<Value, Step>();
    for (const { step, depth } of flatten(steps)) {
      if (step.kind === 'settle') this.settlements.set(step.target, step);
      const giver = step.kind === 'callback' && depth === 0 ? givers.get(step.target) : undefined;
      if (giver) this.laterCallbacks.set(giver, [...(this.laterCallbacks.get(giver) ?? []), step]);
      if (step.kind === 'callback') continue;
      wayTo({ $array: step.args ?? [] }, ({ $function: name }) => name !== undefined && !givers.set(name, step), '');
    }
  }

  /** The step that tells how a call came out: itself, or the settling of its promise. */
  endOf(step: Step): Step {
    return (isNode(step.returns) && this.settlements.get(step.returns.$promise)) || step;
  }

  expression(step: Step, receiver: string, form: 'sample' | 'pattern', indent: string): string {
    const callee = receiver + memberSource(step.member);
    const values = (inner: string): string[] => (step.args ?? []).map((argument) => this.code[form](argument, inner));
    if (step.kind === 'get') return callee;
    if (step.kind === 'set') return `${callee} = ${values(indent)[0]}`;
    return (step.kind === 'new' ? 'new ' : '') + callee + enclose('(', values(`${indent}  `), ')', indent);
  }

  /** One statement for each different call that has an answer, with its answers in turn. */
  stubs(calls: readonly Step[], receiverOf: (step: Step) => string, indent: string): string[] {
    const groups = new Map<string, string[]>();
    for (const step of calls.filter(({ kind }) => kind !== 'set')) {
      const call = this.expression(step, receiverOf(step), 'pattern', indent);
      if (!groups.has(call)) groups.set(call, step.kind === 'get' ? [] : ['']);
      groups.get(call)?.push(this.answer(step, indent));
    }
    const NOTHING = '.thenReturn(undefined)';
    // The newest stub wins, so one that may match the calls of another comes first.
    const narrowness = (call: string): number =>
      /\b(any\w*|endsWith|objectContaining)\(/.test(call) ? call.length : 2 ** 30;
    return [...groups]
      .sort(([one], [other]) => narrowness(one) - narrowness(other))
      .flatMap(([call, answers]) => {
        if (answers[0] === '' && answers.slice(1).every((answer) => answer === NOTHING)) return [];
        // The last answer repeats by itself.
        const needed = answers.slice(0, answers.findLastIndex((answer) => answer !== answers.at(-1)) + 2);
        return `${this.code.call('when', `() => ${call}`)}${needed.join('')};`;
      });
  }

  private answer(step: Step, indent: string): string {
    const end = this.endOf(step);
    const inner = `${indent}  `;
    const effects = this.effects(step, end, inner);
    const threw = end.throws !== undefined;
    const isOpen = end === step && isNode(step.returns) && '$promise' in step.returns;
    const value = isOpen
      ? 'new Promise(() => {})'
      : this.code.sample(threw ? end.throws : end.returns, effects.length > 0 ? inner : indent);
    const verb = end === step ? (threw ? 'Throw' : 'Return') : threw ? 'Reject' : 'Resolve';
    if (effects.length === 0) return `.then${verb}(${value})`;
    const last = end === step ? `${verb.toLowerCase()} ${value};` : `return Promise.${verb.toLowerCase()}(${value});`;
    const body = [...effects, ...(last === 'return undefined;' ? [] : [last])]
      .map((line) => `${inner}${line}\n`)
      .join('');
    return `.thenAnswer(({ args }: any) => {\n${body}${indent}})`;
  }

  /** What the collaborator did with its arguments. */
  private effects(step: Step, end: Step, indent: string): string[] {
    const find = (wanted: (found: Node) => boolean): string | undefined =>
      wayTo({ $array: step.args ?? [] }, wanted, 'args');
    const callBack = (callback: Step): string[] => {
      const isMethod = typeof callback.target === 'number';
      const fn = find((tree) => (isMethod ? tree.$id : tree.$function) === callback.target);
      const call = fn && this.expression(callback, fn, 'sample', indent);
      return call === undefined
        ? []
        : [isMethod ? call.replace(fn + memberSource(callback.member), (callee) => `${callee}?.`) : call];
    };
    const changes = [...new Set([step, end])].flatMap((each) => each.changes ?? []);
    return [
      ...(step.steps ?? []).flatMap(callBack).map((call) => `${call};`),
      ...changes.flatMap(({ object, set }) => {
        const target = find((tree) => tree.$id === object);
        const isProperties = set !== undefined && propertyKeysOf(set).length === Object.keys(set).length;
        return target && isProperties ? `Object.assign(${target}, ${this.code.sample(set, indent)});` : [];
      }),
      ...(this.laterCallbacks.get(step) ?? []).flatMap(callBack).map((call) => `setTimeout(() => ${call});`),
    ];
  }
}
