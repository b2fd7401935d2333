// Encodes what the code gives to collaborators, and its outcome. These trees are compared, never decoded.
import { getPrototypeOf, isObject, type Key } from '../../base/builtins';
import { isClass } from '../../base/reflection';
import { activeStandIn } from '../../base/stand-in';
import type { Step } from '../format/steps';
import { Encoder } from '../values/encode';
import type { Kind } from '../values/kinds';
import { visibleProperties } from '../values/properties';
import { isBarePromise } from '../values/shape';
import { type Node, node, Path, type Value } from '../values/tree';
import { type Interaction, type Result, treeOfCollaborator } from './collaborators';
import type { Session } from './session';

/** How the code's functions, promises and objects are identified, which differs between recording and replaying. */
export interface CodeNaming {
  /** The tree for a function or a promise. */
  name(value: object): Node;
  meet(object: object, tree: Node, kind: Kind): void;
  idOf(object: object): number;
}

export class CodeEncoder {
  private readonly encoder: Encoder;

  constructor(session: Session, naming: CodeNaming, isOutcome = false) {
    const seen = new Map<object, Node>();
    const substitute = (value: unknown, path: Path): Value | undefined => {
      const hidden = session.redaction.hide(value, path);
      if (hidden !== undefined || !isObject(value)) return hidden;
      const collaborator = session.collaborators.recognize(value);
      if (collaborator) return treeOfCollaborator(collaborator);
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
      markers: session.settings.markers,
      substitute,
      meet: shown,
      properties: (object, kind, path) => visibleProperties(object, kind, path, isOutcome),
    });
  }

  /** A trailing `undefined` is the same as no argument. What is assigned goes by the name of its property. */
  args({ kind, collaborator, key, args }: Interaction): Value[] {
    if (kind === 'set') return [this.encoder.encode(args[0], new Path(collaborator.name).to(key as Key))];
    const count = args.findLastIndex((argument) => argument !== undefined) + 1;
    return args.slice(0, count).map((argument, index) => this.encoder.encode(argument, new Path('args').to(index)));
  }

  result(result: Result): Pick<Step, 'returns' | 'throws'> {
    return encodeResult(result, (value, root) => this.encoder.encode(value, root));
  }
}

export function encodeResult(
  { threw, value }: Result,
  encode: (value: unknown, root: Path) => Value,
): Pick<Step, 'returns' | 'throws'> {
  if (threw) return { throws: encode(value, new Path('error')) };
  return value === undefined ? {} : { returns: encode(value, new Path('result')) };
}
