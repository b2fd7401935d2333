import { HOOKS } from '../../runtime/marks';
import { endOf, type Node, startOf, withoutParentheses } from '../ast';
import type { Context } from '../context';
import { quote } from '../edits';
import { isInert, isPlumbing, writtenValue } from './shapes';

/** A class, as its initializers know it. */
export interface Owner {
  /** An expression for the class. */
  readonly reference: string;
  /** Every name that a test may know it by. */
  readonly names: readonly string[];
}

/** Makes a closure of the code from `start` to `end`, which the hook runs or holds back. */
function enclose(start: number, end: number, before: string, after: string, owner: Owner, context: Context): void {
  const site = `${owner.reference},${quote(owner.names.join(' '))},${quote(context.filename)}`;
  context.edits.open(start, `${HOOKS}.initializer(${site},()=>{${before}`).hidden = true;
  Object.assign(context.edits.close(end, `}${after})()`), { hidden: true, frame: start });
}

export function holdBlock(start: number, end: number, owner: Owner, context: Context): void {
  enclose(start, end, '', '', owner, context);
}

/** An expression that stands for a static block, or for a statement of one. */
export function holdExpression(node: Node, owner: Owner, context: Context): void {
  enclose(startOf(node), endOf(node), 'return ', '', owner, context);
}

/** A field's value, unless it is inert. `assignment` is the code that stores `$value` in the field later. */
export function holdValue(value: Node, assignment: string, owner: Owner, context: Context): void {
  const node = withoutParentheses(value);
  if (node.type === 'SequenceExpression') {
    // Compilers put the static blocks before a field, and the work of decorators, in front of its value.
    const parts = node.expressions.slice(0, -1).filter((part) => !isPlumbing(part) && !isInert(part));
    for (const part of parts) holdExpression(part, owner, context);
    holdValue(node.expressions[node.expressions.length - 1], assignment, owner, context);
  } else if (!isInert(writtenValue(node) ?? null)) {
    enclose(startOf(node), endOf(node), 'return ', `,($value)=>{${assignment}}`, owner, context);
  }
}

/** The text of a key or a target, if an insertion can repeat it. */
export function repeatable(node: Node, { source }: Context): string | undefined {
  const text = source.slice(startOf(node), endOf(node));
  return /[\n\r\u2028\u2029]|\/[*/]|\*\/|\b(await|yield|arguments)\b/.test(text) ? undefined : text;
}

/** The code that assigns `$value` to a member. It is empty for a key that cannot be repeated. */
export function assignmentTo(receiver: string, key: Node, computed: boolean, context: Context): string {
  // The parser's range of a private name is not reliable in every position.
  const text = key.type === 'PrivateIdentifier' ? `#${key.name}` : repeatable(key, context);
  if (text === undefined) return '';
  return computed || key.type === 'Literal' ? `${receiver}[${text}]=$value` : `${receiver}.${text}=$value`;
}
