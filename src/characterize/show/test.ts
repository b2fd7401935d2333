// A recording as a test with stubs and a verification, to take further by hand.
import { enclose, quote } from '../format/layout';
import { flatten, isInteraction, type Recording, type Step, treesOf } from '../format/steps';
import { eachNode } from '../values/tree';
import { keySource, memberSource } from './source';
import { StubWriter } from './stub-writer';
import { lowerFirst, USED_GLOBALS, Variables } from './variables';

const BODY = '  ';
const BLOCK = '    ';

/** Each collaborator's name, and whether it is a function. */
function collaboratorsIn(steps: Step[]): Map<string, boolean> {
  const collaborators = new Map<string, boolean>();
  const note = (name: string, isCallable: boolean): unknown =>
    collaborators.set(name, isCallable || collaborators.get(name) === true);
  for (const step of steps) {
    if (isInteraction(step)) note(step.target as string, step.member === undefined && step.kind !== 'keys');
    eachNode(treesOf(step), ({ $object, $callable }) => {
      if (($object ?? $callable) !== undefined) note(($object ?? $callable) as string, $callable !== undefined);
    });
  }
  return collaborators;
}

export function asTest({ name, steps }: Recording): string {
  const all = flatten(steps).map(({ step }) => step);
  const collaborators = collaboratorsIn(all);
  const variables = new Variables();
  for (const [collaborator, isCallable] of collaborators) {
    const preferred = isCallable && !collaborator.includes('#') ? collaborator : lowerFirst(collaborator);
    variables.declare(collaborator, USED_GLOBALS.test(preferred) ? `${preferred}Double` : preferred);
  }
  const writer = new StubWriter(steps, (collaborator) => variables.get(collaborator));
  const { code } = writer;
  const receiverOf = (step: Step): string => variables.get(step.target as string) as string;
  const isOfFunction = (step: Step): boolean => collaborators.get(step.target as string) === true;
  const isProperty = (step: Step): boolean => step.kind === 'get' || step.kind === 'set';
  // A mock function has no properties that could be stubbed.
  const calls = writer.calls.filter((step) => !(isProperty(step) && isOfFunction(step)));
  const changesArguments = all.some((step) => step.changes?.length);
  const double = (maker: string, label: string): string => {
    code.imports.add(maker);
    return `${maker}<any>({ name: ${quote(label)}${changesArguments ? ', snapshotArguments: true' : ''} })`;
  };

  const declarations = [...collaborators].map(([collaborator, isCallable]) => {
    const declared = `const ${variables.get(collaborator)} = `;
    if (!isCallable) return `${declared}${double('mock', collaborator)};`;
    const members = new Set(calls.flatMap((step) => (step.target === collaborator ? (step.member ?? []) : [])));
    const statics = [...members].map(
      (member) => `${keySource(member)}: ${double('mockFn', collaborator + memberSource(member))}`,
    );
    const fn = double('mockFn', collaborator);
    return `${declared}${statics.length > 0 ? `Object.assign(${fn}, ${enclose('{ ', statics, ' }', BODY)})` : fn};`;
  });
  const fields = all
    .filter((step) => step.constant && !(isOfFunction(step) && /^(name|length)$/.test(step.member as string)))
    .map((step) => `${receiverOf(step)}${memberSource(step.member)} = ${code.sample(step.returns, BODY)};`);
  const setters = calls
    .filter((step) => step.kind === 'set')
    .map(
      (step) =>
        `${code.call('doNothing')}.when(${receiverOf(step)})${memberSource(step.member)} = ${code.call('any')};`,
    );
  const stubs = writer.stubs(calls, receiverOf, BODY);
  const acts = calls.map((step) => {
    const call = writer.expression(step, receiverOf(step), 'sample', BODY);
    const end = writer.endOf(step);
    const statement = `${end === step ? '' : 'await '}${call};`;
    return end.throws === undefined ? statement : `try { ${statement} } catch {}`;
  });
  const lines = calls.map((step) => `${BLOCK}${writer.expression(step, receiverOf(step), 'pattern', BLOCK)};\n`);
  if (writer.effects.keepsCallbacks) declarations.push('const callbacks: any = {};');
  if (collaborators.size === 0) declarations.push(`const collaborator = ${double('mock', 'collaborator')};`);
  const check =
    calls.length > 0
      ? code.call('verifyAllInOrder', `() => {\n${lines.join('')}${BODY}}`)
      : code.call(
          'verifyNoInteractions',
          [...collaborators.keys()].map((collaborator) => variables.get(collaborator)).join(', ') || 'collaborator',
        );

  const sections = [
    declarations,
    [...fields, ...new Set(setters), ...stubs],
    ['// These lines play the part of the code under test. Put a call of that code in their place.', ...acts],
    [`${check};`],
  ];
  const body = sections
    .filter((section) => section.length > 0)
    .map((section) => section.map((line) => BODY + line).join('\n'));
  const imports = `import ${enclose('{ ', [...code.imports].sort(), ' }', '')} from "doublecast";`;
  return `${imports}\n\nit(${quote(name)}, async () => {\n${body.join('\n\n')}\n});`;
}
