// Jasmine, Bun and Deno show no tree of their suites and tests. So their adapters watch them being declared.
import { internally } from '../../base/activity';
import { type AnyFunction, apply, getOwnPropertyDescriptor, readProperty } from '../../base/builtins';

/** Gives the arguments to declare with. `count` is how many tests or suites they stand for. */
type Change = (args: unknown[], count: number) => unknown[];

const CHAIN = /^(only|ignore|skip|todo|failing|fails|concurrent|serial|sequential|shuffle|each|for|extend|if|\w+If)$/;

/** `declare`, with `change` before each declaration, also by a chain such as `it.only.each(rows)(title, body)`. */
export function watchDeclarations(
  declare: AnyFunction,
  change: Change,
  count = 1,
  holder?: unknown,
  key = '',
): AnyFunction {
  const startsChain = /^(each|for|extend|if|\w+If)$/.test(key);
  return new Proxy(declare, {
    apply(_, self, args) {
      if (!startsChain)
        return apply(
          declare,
          holder ?? self,
          internally(() => change(args, count)),
        );
      const next = apply(declare, holder, args);
      return internally(() => watchDeclarations(next, change, Array.isArray(args[0]) ? args[0].length : count));
    },
    get: (_, name) =>
      internally(() => {
        const member = readProperty(declare, name);
        const isLink = typeof name === 'string' && CHAIN.test(name) && typeof member === 'function';
        const isFixed = getOwnPropertyDescriptor(declare, name)?.configurable === false;
        return isLink && !isFixed ? watchDeclarations(member, change, count, declare, name) : member;
      }),
  });
}

/** The arguments, with the last function among them changed. */
export function withBody(args: unknown[], change: (body: AnyFunction) => AnyFunction): unknown[] {
  const index = args.findLastIndex((argument) => typeof argument === 'function');
  return index < 0 ? args : args.with(index, change(args[index] as AnyFunction));
}

/** Counts the tests of a suite and of those inside it, since an unused stub is a fault only if all have passed. */
export class TestCount {
  private notPassed = 0;

  constructor(private readonly outer?: TestCount) {}

  noteDeclared(count: number): void {
    this.notPassed += count;
    this.outer?.noteDeclared(count);
  }

  notePassed(): void {
    this.noteDeclared(-1);
  }

  get verdict(): 'passed' | 'incomplete' {
    return this.notPassed === 0 ? 'passed' : 'incomplete';
  }
}
