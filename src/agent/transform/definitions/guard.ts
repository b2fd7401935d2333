// The text that functions and classes have in common. runtime/definitions.ts has what it calls.
import { type Definition, FILE, writeDefinition } from '../../../replace/runtime/marks';
import type { Context } from '../analysis/context';
import { quote } from '../output/edits';
import { endOf, isAnonymousDefinition, type Node, startOf } from '../syntax/ast';

/** An id is a name and a count, not a position, so it stays the same where a tool such as rewire edits the file. */
export function newId(name: string | undefined, separator: string, { definitionCounts }: Context): string {
  const start = (name !== undefined && /^[\w$]+$/.test(name) ? name : '') + separator;
  const count = definitionCounts.get(start) ?? 0;
  definitionCounts.set(start, count + 1);
  return start + count;
}

/** Writes the questions that one function or class asks the runtime. */
export class Guard {
  private readonly id: string;
  private readonly isArmed: string;

  constructor(
    name: string | undefined,
    private readonly context: Context,
  ) {
    this.id = newId(name, ':', context);
    // In an import cycle, a module's functions can run before its first line has set the variable.
    this.isArmed = `${FILE}${context.isModule ? '?.' : '.'}armed`;
  }

  /** The first statement of a body. `about` is what `claims` is told after the id. */
  statement(about: string, args: string, finish = (result: string): string => result): string {
    return `if(${this.isArmed}&&${FILE}.claims("${this.id}",${about}))return ${finish(`${FILE}.divert(${args})`)};`;
  }

  /** A pattern gets a value that it can destructure. */
  skipDefault(value: Node, name: string | undefined, about: string): void {
    this.skip(value, name, `skips("${this.id}",${about})`, name === undefined ? `${FILE}.anything` : 'void 0');
  }

  skipField(value: Node, name: string | undefined): void {
    this.skip(value, name, `skipsField("${this.id}",this)`, 'void 0');
  }

  /** Makes `value`, which runs before the body, give `instead` in a call that will be diverted. */
  private skip(value: Node, name: string | undefined, question: string, instead: string): void {
    const { edits } = this.context;
    // In a conditional, a function would not get the name of its field or parameter. As a property, it does.
    const key = name !== undefined && isAnonymousDefinition(value) ? quote(name) : undefined;
    const test = `${this.isArmed}&&${FILE}.${question}`;
    // Coverage tools count the value at the `0`, and do not see the conditional.
    edits.open(startOf(value), `(0,${test}?${instead}:${key ? `{${key}:` : ''}`).hiddenFrom = 2;
    edits.close(endOf(value), `${key ? `}[${key}]` : ''})`);
  }

  /** The comment for the end of the body, by which the runtime knows a function or class that it is given. */
  comment(traits: Omit<Definition, 'file' | 'id'>): string {
    return writeDefinition({ file: this.context.fileKey, id: this.id, ...traits });
  }
}
