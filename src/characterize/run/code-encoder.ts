// Encodes what the code gives to collaborators, and its outcome. These trees are compared, never decoded.
import { getPrototypeOf, isObject, type Key } from '../../base/builtins';
import { isClass } from '../../base/reflection';
import { activeStandIn } from '../../base/stand-in';
import { formatKey } from '../../errors/format';
import type { Step } from '../format/steps';
import { Encoder } from '../values/encode';
import { labelOfArgument, labelOfResult } from '../values/field-names';
import type { Kind } from '../values/kinds';
import { hiddenState } from '../values/messages';
import { comparedProperties, visibleProperties } from '../values/properties';
import {
  hasClassBehaviour,
  hasConcealedState,
  hasNodeInternals,
  hasPrivateState,
  isBarePromise,
} from '../values/shape';
import { type Node, node, Path, type Value } from '../values/tree';
import { isDelayedStream, viewOf, withFixedBoundary } from '../values/views';
import { BODY_KEY } from './bodies';
import { type Interaction, type Result, treeOfCollaborator } from './collaborators';
import type { Session } from './session';

/** How the code's functions, promises and objects are identified, which differs between recording and replaying. */
export interface CodeNaming {
  /** The tree for a function or a promise. */
  name(value: object): Node;
  meet(object: object, tree: Node, kind: Kind): void;
  idOf(object: object): number;
}

/** For an object that shows no properties: whether it has state all the same. */
function isOpaque(object: object, kind: Kind): boolean {
  if (kind.tag !== undefined || !hasClassBehaviour(object, kind)) return false;
  if (viewOf(object) || hasNodeInternals(object)) return isDelayedStream(object);
  return hasPrivateState(object) || hasConcealedState(object);
}

export class CodeEncoder {
  private readonly encoder: Encoder;
  /** For notices: the call whose arguments are encoded, such as ` of bank.charge`. */
  private ofCall = '';

  constructor(session: Session, naming: CodeNaming, isOutcome = false) {
    const seen = new Map<object, Node>();
    const substitute = (value: unknown): Value | undefined => {
      if (!isObject(value)) return undefined;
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
    const secrets = session.redaction.filter('code');
    this.encoder = new Encoder({
      markers: session.settings.markers,
      secrets: session.isVersion1
        ? secrets
        : { ...secrets, conceal: (text, path) => secrets.conceal(withFixedBoundary(text), path) },
      substitute,
      meet: (object, tree, kind, path) => {
        shown(object, tree, kind);
        const pathOfBody = path.to('body');
        const encodeBody = (content: unknown): Value => this.encoder.encode(content, pathOfBody);
        const body = session.isVersion1 ? undefined : session.bodies.add(object, pathOfBody, isOutcome, encodeBody);
        if (body) tree[BODY_KEY] = body;
      },
      properties: (object, kind, path) => {
        const properties = (session.isVersion1 ? visibleProperties : comparedProperties)(object, kind);
        if (properties.length > 0 || !isOpaque(object, kind)) return properties;
        if (isOutcome && hasPrivateState(object) && !hasNodeInternals(object)) throw hiddenState(path);
        // What a collaborator takes from an iterator is recorded step by step.
        if (!('next' in object)) session.opaquePaths.add(`${path}${this.ofCall}`);
        return properties;
      },
    });
  }

  /** A trailing `undefined` is the same as no argument. What is assigned goes by the name of its property. */
  args({ kind, collaborator, key, args }: Interaction): Value[] {
    if (kind === 'set') return [this.encoder.encode(args[0], new Path(collaborator.name).to(key as Key))];
    this.ofCall = ` of ${collaborator.name}${key === undefined ? '' : formatKey(key)}`;
    const count = args.findLastIndex((argument) => argument !== undefined) + 1;
    const pathOf = (index: number): Path => new Path('args').to(index, labelOfArgument(key, args, index));
    return args.slice(0, count).map((argument, index) => this.encoder.encode(argument, pathOf(index)));
  }

  result(result: Result): Pick<Step, 'returns' | 'throws'> {
    return encodeResult(result, (value, root) => this.encoder.encode(value, root));
  }
}

/** The path of what a collaborator gives, where that has a name of its own which `redact` may pick. */
export function pathOfResult({ kind, collaborator, key, args }: Interaction): Path | undefined {
  if (kind === 'get') return new Path(collaborator.name).to(key as Key);
  const label = kind === 'call' ? labelOfResult(key, args) : undefined;
  return label === undefined ? undefined : new Path('result', undefined, label);
}

export function encodeResult(
  { threw, value }: Result,
  encode: (value: unknown, root: Path) => Value,
): Pick<Step, 'returns' | 'throws'> {
  if (threw) return { throws: encode(value, new Path('error')) };
  return value === undefined ? {} : { returns: encode(value, new Path('result')) };
}
