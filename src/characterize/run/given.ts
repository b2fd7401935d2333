// The trees of what the code gives to collaborators, and of its outcome. They are compared, never made again.
import { getPrototypeOf, isObject, type Key } from '../../base/builtins';
import { isClass } from '../../base/reflection';
import { activeStandIn } from '../../base/stand-in';
import type { Step } from '../format/steps';
import { Encoder } from '../values/encode';
import type { Kind } from '../values/kinds';
import { visibleProperties } from '../values/properties';
import { isBarePromise } from '../values/shape';
import { type Node, node, Path, type Value } from '../values/tree';
import { type Ending, treeOfParty, type Use } from './cast';
import type { Session } from './session';

/** What recording and replaying do differently with the code's values. */
export interface Naming {
  /** The tree for a function or a promise. */
  name(value: object): Node;
  meet(object: object, tree: Node, kind: Kind): void;
  idOf(object: object): number;
}

export class Given {
  private readonly encoder: Encoder;

  constructor(session: Session, naming: Naming, isOutcome = false) {
    const seen = new Map<object, Node>();
    const shortcut = (value: unknown, path: Path): Value | undefined => {
      const hidden = session.redaction.hide(value, path);
      if (hidden !== undefined || !isObject(value)) return hidden;
      const party = session.cast.recognize(value);
      if (party) return treeOfParty(party);
      if (isClass(value)) session.classes.add(value);
      if (typeof value === 'function' || isBarePromise(value)) return naming.name(value);
      const double = activeStandIn(value);
      const earlier = seen.get(value);
      if (earlier === undefined) return double && shown(value, node({ $class: [double.name] }), { type: 'Object' });
      earlier.$id = naming.idOf(value);
      return node({ $ref: earlier.$id });
    };
    const shown = (object: object, tree: Node, kind: Kind): Node => {
      seen.set(object, tree);
      session.classes.addPrototype(getPrototypeOf(object));
      naming.meet(object, tree, kind);
      return tree;
    };
    this.encoder = new Encoder({
      places: session.settings.places,
      shortcut,
      meet: shown,
      properties: (object, kind, path) => visibleProperties(object, kind, path, isOutcome),
    });
  }

  /** A trailing `undefined` is the same as no argument. What is assigned goes by the name of its property. */
  args({ kind, party, key, args }: Use): Value[] {
    if (kind === 'set') return [this.encoder.encode(args[0], new Path(party.name).to(key as Key))];
    const count = args.findLastIndex((argument) => argument !== undefined) + 1;
    return args.slice(0, count).map((argument, index) => this.encoder.encode(argument, new Path('args').to(index)));
  }

  ending(ending: Ending): Pick<Step, 'returns' | 'throws'> {
    return encodeEnding(ending, (value, root) => this.encoder.encode(value, root));
  }
}

export function encodeEnding(
  { threw, value }: Ending,
  encode: (value: unknown, root: Path) => Value,
): Pick<Step, 'returns' | 'throws'> {
  if (threw) return { throws: encode(value, new Path('error')) };
  return value === undefined ? {} : { returns: encode(value, new Path('result')) };
}
