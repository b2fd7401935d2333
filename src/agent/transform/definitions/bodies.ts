// Makes room for statements at the start of a function's or a loop's body, which may have no braces.
import type { Context } from '../analysis/context';
import { endOf, type Node, startOf } from '../syntax/ast';

/** Call it before the rules reach `body`, so that braces end up round their insertions. An unused one leaves no trace. */
export function reserveBraces(body: Node, { edits, braces }: Context): void {
  if (body.type === 'BlockStatement') return;
  const [start, end] = [startOf(body), endOf(body)];
  braces.set(body, { opening: edits.open(start, ''), returning: edits.open(start, ''), closing: edits.close(end, '') });
}

/** On the line of the closing brace, a comment would change the count that a coverage tool maps to that line. */
function placeOfComment(body: Node, { source }: Context): number {
  const last = body.type === 'BlockStatement' ? body.body.at(-1) : undefined;
  const brace = endOf(body) - 1;
  return last && source.slice(endOf(last), brace).trim() === '' ? endOf(last) : brace;
}

/** Puts `statement` first in `body`, and `comment` last. */
export function addToBody(body: Node, statement: string, comment: string, context: Context): void {
  const { edits } = context;
  const braces = context.braces.get(body);
  if (braces === undefined) {
    const directive =
      body.type === 'BlockStatement' && body.body.findLast((one) => 'directive' in one && one.directive);
    // At one position, what closes comes before what opens, and the later before the earlier.
    if (comment) edits.close(placeOfComment(body, context), comment);
    edits.close(directive ? endOf(directive) : startOf(body) + 1, (directive ? ';' : '') + statement).hiddenFrom = 0;
    return;
  }
  const { opening, returning, closing } = braces;
  const isExpression = !/(Statement|Declaration)$/.test(body.type);
  opening.text = (opening.text || '{') + statement;
  opening.hiddenFrom = 0;
  returning.text = isExpression ? 'return(' : '';
  closing.text ||= `${isExpression ? ')' : ''}${comment}}`;
}
