// A stand-in falls silent when the run ends. If it is in the outcome, the test can still read its plain fields.
import { types } from 'node:util';
import { getPrototypeOf, isObject } from '../../base/builtins';
import { isPlainObject } from '../../base/reflection';
import type { Step } from '../format/steps';
import { isInPlace } from '../run/cast';
import type { Session } from '../run/session';
import { Encoder } from '../values/encode';
import { writeKey } from '../values/keys';
import { wholeProperties } from '../values/properties';
import { isEmitterField, isLive, isMachinery } from '../values/shape';
import { eachNode, type Node, node, Path } from '../values/tree';

const DEEPEST = 4;

function isPlainData(value: unknown, depth: number): boolean {
  if (!isObject(value)) return typeof value !== 'symbol';
  if (types.isDate(value)) return getPrototypeOf(value).constructor.name === 'Date';
  if (depth > DEEPEST || isLive(value) || Object.getOwnPropertySymbols(value).length > 0) return false;
  return (
    (Array.isArray(value) || isPlainObject(value)) && Object.values(value).every((item) => isPlainData(item, depth + 1))
  );
}

export function keptFields({ cast, redaction, settings }: Session, outcome: Step): Node | undefined {
  const { places } = settings;
  const shortcut = (value: unknown, path: Path): Node | undefined => redaction.hide(value, path);
  const encoder = new Encoder({ places, shortcut, meet() {}, properties: wholeProperties });
  const kept = node();
  eachNode(outcome.returns ?? outcome.throws, ({ $object: name }) => {
    const party = typeof name === 'string' ? cast.named(name) : undefined;
    if (party?.real === undefined || isInPlace(party) || isMachinery(party.real)) return;
    const fields = Object.entries(Object.getOwnPropertyDescriptors(party.real))
      .filter(([, descriptor]) => descriptor.enumerable && 'value' in descriptor && isPlainData(descriptor.value, 0))
      .filter(([key]) => !isEmitterField(key))
      .map(([key, { value }]) => [key, value]);
    if (fields.length > 0)
      kept[writeKey(party.name, places)] = encoder.encode(Object.fromEntries(fields), new Path(party.name));
  });
  return Object.keys(kept).length > 0 ? kept : undefined;
}
