// Reads the user's own text, which may be TypeScript, Flow or JSX. Few files need it, so its parser loads late.
import type { ParserPlugin } from '@babel/parser';
import { type ClassNode, endOf, type Node, startOf } from '../syntax/ast';
import { assignedNames } from '../syntax/class-names';
import { isInert, TYPE_WRAPPERS } from '../syntax/shapes';

/** The inside of a static block, or the value of a static field. */
export interface StaticMember {
  readonly kind: 'block' | 'field';
  readonly start: number;
  readonly end: number;
  /** Whether it is a literal or a function, whatever a compiler makes of it. */
  readonly isInert: boolean;
}

export interface WrittenClass {
  readonly names: readonly string[];
  readonly start: number;
  readonly bodyStart: number;
  readonly members: readonly StaticMember[];
}

const COMMON: ParserPlugin[] = [['estree', { classFeatures: true }], 'decorators', 'decoratorAutoAccessors'];
const DIALECTS: ParserPlugin[][] = [['typescript'], ['typescript', 'jsx'], ['flow', 'jsx']];
const STATIC_OTHER_THAN_METHOD = /\bstatic\b(?! (async |get |set )?[\w$]+[(<])/;

function parseAnyDialect(text: string): Node | undefined {
  const { parse }: typeof import('@babel/parser') = require('@babel/parser');
  const options = { sourceType: 'unambiguous', errorRecovery: true, attachComment: false } as const;
  for (const dialect of DIALECTS) {
    try {
      return parse(text, { ...options, plugins: [...COMMON, ...dialect] }).program as unknown as Node;
    } catch {
      // The next dialect may fit.
    }
  }
  return undefined;
}

function membersOf(node: ClassNode): StaticMember[] {
  return node.body.body.flatMap((member): StaticMember[] => {
    if (member.type === 'StaticBlock') {
      const [first, last] = [member.body[0], member.body[member.body.length - 1]];
      return first ? [{ kind: 'block', start: startOf(first), end: endOf(last), isInert: false }] : [];
    }
    const isField = member.type === 'PropertyDefinition' || member.type === 'AccessorProperty';
    if (!isField || !member.static || !member.value) return [];
    const { value } = member;
    return [{ kind: 'field', start: startOf(value), end: endOf(value), isInert: isInert(value) }];
  });
}

/** The classes in the text, if it has any static member, or `undefined` if its language cannot be read. */
export function classesIn(text: string): WrittenClass[] | undefined {
  if (!STATIC_OTHER_THAN_METHOD.test(text)) return [];
  const classes: WrittenClass[] = [];
  const ancestors: Node[] = [];

  function visit(node: Node): void {
    if (node.type === 'ClassDeclaration' || node.type === 'ClassExpression') {
      const names = [...(node.id ? [node.id.name] : []), ...assignedNames(ancestors)];
      classes.push({ names, start: startOf(node), bodyStart: startOf(node.body), members: membersOf(node) });
    }
    const isTypeWrapper = TYPE_WRAPPERS.test(node.type);
    if (!isTypeWrapper) ancestors.push(node);
    for (const child of Object.values(node).flat()) if (typeof child?.type === 'string') visit(child);
    if (!isTypeWrapper) ancestors.pop();
  }

  const program = parseAnyDialect(text);
  if (program) visit(program);
  return program && classes;
}
