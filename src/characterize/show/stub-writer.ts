// Steps as stubs and calls in a test.
import { entryOf } from '../../base/lists';
import { enclose } from '../format/layout';
import { flatten, type Step, treesOf } from '../format/steps';
import { isNode, nodesById, type Value } from '../values/tree';
import { CallEffects } from './call-effects';
import { memberSource } from './source';
import { ValueCode } from './value-code';

/** The newest stub wins, so one that may match the calls of another must come first. */
function narrowness(call: string): number {
  return /\b(any\w*|endsWith|objectContaining)\(/.test(call) ? call.length : Number.MAX_SAFE_INTEGER;
}

export class StubWriter {
  readonly code: ValueCode;
  /** The steps that a double can take part in, in order. */
  readonly calls: Step[];
  private readonly settlements = new Map<Value, Step>();
  readonly effects: CallEffects;

  constructor(steps: readonly Step[], variableOf: (name: string) => string | undefined) {
    const all = flatten(steps).map(({ step }) => step);
    this.code = new ValueCode(nodesById(all.flatMap(treesOf)), variableOf);
    this.calls = all.filter((step) => /^(call|new|get|set)$/.test(step.kind) && !step.constant && !step.edit);
    this.effects = new CallEffects(steps, this.code);
    for (const step of steps) if (step.kind === 'settle') this.settlements.set(step.target, step);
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
    const byCallee = new Map<string, Map<string, string[]>>();
    for (const step of calls.filter(({ kind }) => kind !== 'set')) {
      const callee = receiverOf(step) + memberSource(step.member);
      const groups = entryOf(byCallee, callee, () => new Map<string, string[]>());
      const call = this.expression(step, receiverOf(step), 'pattern', indent);
      entryOf(groups, call, (): string[] => []).push(this.answer(step, indent));
    }
    return [...byCallee].flatMap(([callee, groups]) =>
      [...groups]
        .sort(([one], [other]) => narrowness(one) - narrowness(other))
        // A property is an interaction only once it is stubbed.
        .filter(([call, answers]) => call === callee || answers.some((answer) => answer !== '.thenReturn(undefined)'))
        .map(([call, answers]) => {
          // The last answer repeats by itself.
          const needed = answers.slice(0, answers.findLastIndex((answer) => answer !== answers.at(-1)) + 2);
          return `${this.code.call('when', `() => ${call}`)}${needed.join('')};`;
        }),
    );
  }

  private answer(step: Step, indent: string): string {
    const end = this.endOf(step);
    const inner = `${indent}  `;
    const effects = this.effects.of(step, end, inner);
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
    return `.thenAnswer((${body.includes('args[') ? '{ args }: any' : ''}) => {\n${body}${indent}})`;
  }
}
