// The text of a recording: JSON that keeps a small thing on one line and gives each part of a large one its own.

import { isTag, type Value } from '../values/tree';
import { enclose, quote } from './layout';
import { FORMAT, type Recording, type Step } from './steps';

const FIELDS = [
  'member',
  'timing',
  'constant',
  'edit',
  'listener',
  'unfinished',
  'this',
  'args',
  'steps',
  'changes',
  'returns',
  'throws',
  'fields',
] as const;

function printValue(value: Value, indent: string, isLines = false): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value !== 'object' || value === null) return String(value);
  const inner = `${indent}  `;
  if (Array.isArray(value)) {
    return enclose(
      '[',
      value.map((item) => printValue(item, inner)),
      ']',
      indent,
      isLines,
    );
  }
  const keys = Object.keys(value);
  if (keys.length === 1 && keys[0] === '$array') return printValue(value.$array, indent);
  const rank = (key: string): number => (key === '$id' ? 0 : isTag(key) ? 1 : 2);
  const parts = keys
    .sort((one, other) => rank(one) - rank(other))
    .map((key) => `${quote(key)}: ${printValue(value[key], inner, key === '$text')}`);
  return enclose('{ ', parts, ' }', indent);
}

function printSteps(steps: readonly Step[], indent: string): string {
  return enclose(
    '[',
    steps.map((step) => printStep(step, `${indent}  `)),
    ']',
    indent,
    true,
  );
}

function printStep(step: Step, indent: string): string {
  const inner = `${indent}  `;
  const parts = FIELDS.flatMap((field) => {
    const content = step[field];
    if (content === undefined || (Array.isArray(content) && content.length === 0)) return [];
    return `"${field}": ${field === 'steps' ? printSteps(content as Step[], inner) : printValue(content as Value, inner)}`;
  });
  const target = step.kind === 'outcome' ? true : step.target;
  return enclose('{ ', [`"${step.kind}": ${printValue(target, inner)}`, ...parts], ' }', indent);
}

export function printRecording({ version, name, steps }: Recording): string {
  const parts = [`"format": "${FORMAT}"`, `"version": ${version}`, `"name": ${quote(name)}`];
  return `${enclose('{', [...parts, `"steps": ${printSteps(steps, '  ')}`], '}', '', true)}\n`;
}
