import { HOOKS } from '../../../replace/runtime/marks';
import type { Kind } from './bindings';

export type Lookup = () => Binding | undefined;

export interface Binding {
  readonly kind: Kind;
  readonly moduleLevel: boolean;
  /** The variable that this one, or its default, was taken from: `a` in `const { b } = a.c`. */
  readonly takenFrom: Lookup | undefined;
}

export class LexicalScope {
  #bindings: Map<string, Binding> | undefined;
  /** Where `var` declares. */
  readonly functionScope: LexicalScope;

  constructor(
    readonly parent: LexicalScope | undefined,
    readonly moduleLevel: boolean,
    isFunction: boolean,
  ) {
    this.functionScope = isFunction || parent === undefined ? this : parent.functionScope;
  }

  declare(name: string, kind: Kind, takenFrom?: Lookup): void {
    if (name === HOOKS) throw new SyntaxError(`It declares ${HOOKS}, a name that the agent needs`);
    this.#bindings ??= new Map();
    this.#bindings.set(name, {
      kind: this.#bindings.has(name) ? 'unknown' : kind,
      moduleLevel: this.moduleLevel,
      takenFrom,
    });
  }

  /** `undefined` for a global. */
  find(name: string): Binding | undefined {
    return this.#bindings?.get(name) ?? this.parent?.find(name);
  }
}

export const isImported = ({ kind }: Binding): boolean => kind === 'imported';

/** Whether a variable, or one that it was taken from, passes the test. Variables can be taken from each other. */
export function leadsTo(binding: Binding | undefined, test: (binding: Binding) => boolean, steps = 4): boolean {
  return binding !== undefined && (test(binding) || (steps > 0 && leadsTo(binding.takenFrom?.(), test, steps - 1)));
}
