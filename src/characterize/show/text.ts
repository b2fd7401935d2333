// Steps as lines of text.
import { quote } from '../format/layout';
import { type Change, flatten, type Recording, type Step } from '../format/steps';
import { keySource, lineSource, memberSource, printable } from './source';

/** What was done, without the name of whom it was done to. */
export function action(step: Step): string {
  const member = memberSource(step.member);
  const args = (step.args ?? []).map(lineSource).join(', ');
  if (step.kind === 'set') return `${member} = ${args}`;
  return /^(call|new|callback)$/.test(step.kind) ? `${member}(${args})` : member;
}

export function nameOfTarget({ target }: Step): string {
  return typeof target === 'number' ? `*${target}` : printable(target);
}

/** What was done, without what came of it. */
export function headline(step: Step): string {
  const text = nameOfTarget(step) + action(step);
  switch (step.kind) {
    case 'new':
    case 'delete':
      return `${step.kind} ${text}`;
    case 'has':
      return `${keySource(step.member as string)} in ${nameOfTarget(step)}`;
    case 'keys':
      return `Object.keys(${text})`;
    case 'callback':
      return `calls back ${text}`;
    case 'settle':
    case 'complete':
      return `${text} ${step.throws === undefined ? 'resolves' : 'rejects'}`;
    case 'outcome':
      return step.throws === undefined ? 'returns' : 'throws';
    default:
      return text;
  }
}

function describeChange({ object, set, delete: deleted = [] }: Change): string {
  const parts = [...(set ? [`gets ${lineSource(set)}`] : []), ...deleted.map((key) => `loses ${keySource(key)}`)];
  return `; *${object} ${parts.join(', ')}`;
}

/** What came of it, or nothing. */
export function resultOf(step: Step): string | undefined {
  const tree = step.throws === undefined ? step.returns : step.throws;
  return tree === undefined ? undefined : lineSource(tree);
}

export function describeStep(step: Step): string {
  const result = resultOf(step);
  const changes = (step.changes ?? []).map(describeChange).join('');
  if (step.kind === 'outcome') return `${headline(step)} ${result}`;
  if (result === undefined) return headline(step) + changes;
  const link = step.kind === 'settle' || step.kind === 'complete' ? 'with' : step.throws === undefined ? '→' : 'throws';
  return `${headline(step)} ${link} ${result}${changes}`;
}

/** Numbered as a departure numbers them. */
export function asText({ name, steps }: Recording): string {
  const placed = flatten(steps);
  const width = String(placed.length).length;
  const lines = placed.map(
    ({ step, number, depth }) => `${String(number).padStart(width)}. ${'  '.repeat(depth)}${describeStep(step)}`,
  );
  return [quote(name), ...lines].join('\n');
}
