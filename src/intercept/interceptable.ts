import type { AnyClass, Key } from '../base/builtins';
import type { MemberKind } from './call';

/** A method, a getter or a setter. */
export interface Interceptable {
  readonly key: Key;
  readonly kind: MemberKind;
  readonly isStatic: boolean;
  /** The class, prototype or object on which it is intercepted. */
  readonly holder: object;
  /** The holder, or the one of its prototypes that the member comes from. */
  readonly declaredOn: object;
  /** For a `#private` method: the class whose body has it. */
  readonly privateTo?: AnyClass;
}
