// A transcript as stubs and a verification, for a test that has made the same doubles.
import type { Call, Double } from '../calls/double';
import type { Step } from '../characterize/format/steps';
import { StubWriter } from '../characterize/show/stub-writer';
import { lowerFirst, Variables } from '../characterize/show/variables';
import { isNode } from '../characterize/values/tree';
import type { LoggedSteps } from './logged-steps';

const BLOCK = '  ';

/** A class, a function or `Math` goes by its own name. A mock of a class goes by the name of an instance. */
function preferredName(name: string, double: Double): string {
  const isItself =
    double.construction || typeof double.value === 'function' || double.value === Reflect.get(globalThis, name);
  return isItself ? name : lowerFirst(name);
}

export function asFragment(logged: LoggedSteps): string {
  const { steps, doubles } = logged;
  const [variables, handles] = [new Variables(), new Map<Double, string>()];
  const needed: string[] = [];
  const declare = (double: Double): string => {
    const name = logged.nameOf(double);
    const { root } = double;
    const chain = double.name.slice(root.name.length);
    const known = variables.get(name);
    if (known) return known;
    if (root !== double && /^(\.[A-Za-z_$][\w$]*)+$/.test(chain)) return variables.define(name, declare(root) + chain);
    const variable = variables.declare(name, preferredName(name, double));
    if (!double.madeBy) needed.push(variable);
    return variable;
  };
  for (const double of [...doubles.values()]) declare(double);

  const callOf = (step: Step): Call => logged.calls.get(step) as Call;
  const doubleOf = (step: Step): Double => callOf(step).site.member.double;
  const madeHere = new Set(
    steps.flatMap((step) => (step.kind === 'new' && isNode(step.returns) ? (step.returns.$object ?? []) : [])),
  );
  for (const [name, double] of doubles) if (double.madeBy && !madeHere.has(name)) needed.push(declare(double));

  // An instance does not exist yet when the stubs are made.
  const beforehand = new StubWriter(steps, (name) => (madeHere.has(name) ? undefined : variables.get(name)));
  const stubbedOn = (step: Step): string => {
    const { template } = doubleOf(step);
    if (template === undefined || !madeHere.has(step.target)) return variables.get(step.target as string) as string;
    if (!handles.has(template)) {
      handles.set(template, variables.declare(`${template.name} handle`, `${lowerFirst(template.name)}s`));
      needed.push(handles.get(template) as string);
    }
    return `${handles.get(template)}.anyInstance`;
  };
  const needsStub = (step: Step): boolean => {
    const isUnknown = isNode(step.returns) && '$promise' in step.returns && beforehand.endOf(step) === step;
    const isByDefault = step.kind === 'new' || doubleOf(step).behaviour.kind !== 'defaults';
    return !isUnknown && (callOf(step).stubbed || !isByDefault);
  };
  const stubs = beforehand.stubs(beforehand.calls.filter(needsStub), stubbedOn, '');

  const afterwards = new StubWriter(steps, (name) => variables.get(name));
  const lines = afterwards.calls.map((step) => {
    const call = afterwards.expression(step, variables.get(step.target as string) as string, 'pattern', BLOCK);
    const instance =
      step.kind === 'new' && isNode(step.returns) ? doubles.get(step.returns.$object as string) : undefined;
    return `${BLOCK}${instance?.madeBy ? `const ${declare(instance)} = ` : ''}${call};\n`;
  });
  const check =
    lines.length > 0 ? `verifyAllInOrder(() => {\n${lines.join('')}});` : `verifyNoInteractions(${needed.join(', ')});`;
  return [`// Needs ${needed.join(', ')}.`, ...stubs, '', '// Call the code under test here.', '', check].join('\n');
}
