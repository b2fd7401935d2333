// A function or a module is often kept in another variable or in a field, and used from there.
import { isThis, keyName, type Node, type NodeOf } from '../syntax/ast';
import { eachBoundName, kindOfLoad } from './bindings';
import { isImported, type LexicalScope, type Lookup, leadsTo } from './scope';

/** The variable in `a`, `a.b.c` or `given ?? a`. It may be declared further on, so it is looked up later. */
export function lookUp(value: Node | null | undefined, scope: LexicalScope): Lookup | undefined {
  switch (value?.type) {
    case 'Identifier':
      return () => scope.find(value.name);
    case 'MemberExpression':
      return value.computed ? undefined : lookUp(value.object, scope);
    case 'ParenthesizedExpression':
      return lookUp(value.expression, scope);
    case 'LogicalExpression':
      return lookUp(value.right, scope);
    case 'ConditionalExpression':
      return lookUp(value.alternate, scope);
    default:
      return undefined;
  }
}

/** What a file assigns, by name alone. */
export class Aliases {
  /** Variables that are given a module, or a part of one, after their declaration: `mail = await import('./mail')`. */
  readonly variables = new Set<string>();
  /** Fields that are given any reference: `this.send = send`. */
  readonly fields = new Set<string>();
  /** Fields that are given a module, or a part of one. */
  readonly moduleFields = new Set<string>();
  readonly #candidates: [source: Lookup, name: string, names: Set<string>][] = [];

  noteField(key: Node, value: Node | null | undefined, scope: LexicalScope): void {
    const [name, source] = [keyName(key), lookUp(value, scope)];
    if (name === undefined || source === undefined) return;
    this.fields.add(name);
    this.#candidates.push([source, name, this.moduleFields]);
  }

  noteAssignment({ left, right }: NodeOf<'AssignmentExpression'>, scope: LexicalScope): void {
    if (left.type === 'MemberExpression') {
      if (isThis(left.object)) this.noteField(left.property, right, scope);
      return;
    }
    const source = lookUp(right, scope);
    if (source) eachBoundName(left, (name) => this.#candidates.push([source, name, this.variables]));
    else if (kindOfLoad(right)) eachBoundName(left, (name) => this.variables.add(name));
  }

  /** For when every variable has been declared. */
  settle(): void {
    for (const [source, name, names] of this.#candidates) if (leadsTo(source(), isImported)) names.add(name);
  }
}
