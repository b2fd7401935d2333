// A stand-in refuses all use after the run. The plain fields of those in the outcome are kept for the test to read.
import { types } from 'node:util';
import { getPrototypeOf, isObject } from '../../base/builtins';
import { isPlainObject } from '../../base/reflection';
import type { Step } from '../format/steps';
import { isInPlace } from '../run/collaborators';
import type { Session } from '../run/session';
import { Encoder } from '../values/encode';
import { writeKey } from '../values/keys';
import { wholeProperties } from '../values/properties';
import { hasBehaviour, hasNodeInternals, isEmitterField } from '../values/shape';
import { eachNode, type Node, node, Path } from '../values/tree';

const DEEPEST = 4;

function isPlainData(value: unknown, depth: number): boolean {
  if (!isObject(value)) return typeof value !== 'symbol';
  if (types.isDate(value)) return getPrototypeOf(value).constructor.name === 'Date';
  if (depth > DEEPEST || hasBehaviour(value) || Object.getOwnPropertySymbols(value).length > 0) return false;
  return (
    (Array.isArray(value) || isPlainObject(value)) && Object.values(value).every((item) => isPlainData(item, depth + 1))
  );
}

export function outcomeFields({ collaborators, redaction, settings }: Session, outcome: Step): Node | undefined {
  const { markers } = settings;
  const secrets = redaction.filter('collaborator');
  const encoder = new Encoder({
    markers,
    secrets,
    substitute: () => undefined,
    meet() {},
    properties: wholeProperties,
  });
  const kept = node();
  eachNode(outcome.returns ?? outcome.throws, ({ $object: name }) => {
    const collaborator = typeof name === 'string' ? collaborators.named(name) : undefined;
    if (collaborator?.real === undefined || isInPlace(collaborator) || hasNodeInternals(collaborator.real)) return;
    const fields = Object.entries(Object.getOwnPropertyDescriptors(collaborator.real))
      .filter(([, descriptor]) => descriptor.enumerable && 'value' in descriptor && isPlainData(descriptor.value, 0))
      .filter(([key]) => !isEmitterField(key))
      .map(([key, { value }]) => [key, value]);
    if (fields.length > 0)
      kept[writeKey(collaborator.name, markers)] = encoder.encode(
        Object.fromEntries(fields),
        new Path(collaborator.name),
      );
  });
  return Object.keys(kept).length > 0 ? kept : undefined;
}
