// Steps as a Mermaid sequence diagram.
import { abridge } from '../../errors/format';
import { flatten, isInteraction, type Step, treesOf } from '../format/steps';
import { eachNode } from '../values/tree';
import { action, describeStep, headline, nameOfTarget, resultOf } from './text';

const CODE = 'code';
const LABEL = 80;

/** Whatever could be taken for Mermaid's syntax, HTML or Markdown becomes a character reference. */
function label(text: string): string {
  const unsafe = /[^\p{L}\p{N} .,()[\]{}"'=+/!?:…→-]|:(?! )|(?<=wrap):/giu;
  return abridge(text, LABEL).replace(unsafe, (character) => `#${character.codePointAt(0)};`);
}

/** For each promise, function and object: the collaborator that it first came from or went to. */
function partners(steps: readonly Step[]): (step: Step) => string | undefined {
  const known = new Map<unknown, string | undefined>();
  const partnerOf = (step: Step): string | undefined =>
    isInteraction(step) ? nameOfTarget(step) : known.get(step.target);
  for (const { step } of flatten(steps)) {
    eachNode(treesOf(step), (tree) => {
      const name = tree.$promise ?? tree.$function ?? tree.$task ?? tree.$id;
      if (name !== undefined && !known.has(name)) known.set(name, partnerOf(step));
    });
  }
  return partnerOf;
}

export function asMermaid(steps: readonly Step[]): string {
  const partnerOf = partners(steps);
  const ids = new Map<string, string>();
  const idOf = (name: string): string => ids.get(name) ?? (ids.set(name, `p${ids.size + 1}`).get(name) as string);

  const linesOf = (step: Step, caller?: string): string[] => {
    const partner = step.kind === 'callback' ? (caller ?? partnerOf(step)) : partnerOf(step);
    if (partner === undefined) return [`Note over ${CODE}: ${label(describeStep(step))}`];
    const other = idOf(partner);
    const [from, to] = step.kind === 'callback' || step.kind === 'settle' ? [other, CODE] : [CODE, other];
    const arrow = step.throws === undefined ? '-->>' : '--x';
    if (step.kind === 'settle' || step.kind === 'complete')
      return [`${from}${arrow}${to}: ${label(describeStep(step))}`];
    const isPlain = step.member !== undefined && /^(call|get|set)$/.test(step.kind);
    const request = isPlain ? action(step).replace(/^\./, '') : headline(step);
    const result = resultOf(step);
    return [
      `${from}->>${to}: ${label(request)}`,
      ...(step.steps ?? []).flatMap((inner) => linesOf(inner, isInteraction(step) ? partner : undefined)),
      ...(result === undefined
        ? []
        : [`${to}${arrow}${from}: ${label(step.throws === undefined ? result : `throws ${result}`)}`]),
    ];
  };

  const messages = steps.flatMap((step) => linesOf(step));
  const participants = [...ids].map(([name, id]) => `participant ${id} as ${label(name.trim() || '""')}`);
  return ['sequenceDiagram', `participant ${CODE} as code under test`, ...participants, ...messages].join('\n  ');
}
