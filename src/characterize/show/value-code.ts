// Trees as JavaScript that runs: a sample makes a value, and a pattern matches one.
import { enclose, quote } from '../format/layout';
import { isHiddenKey } from '../values/keys';
import { isText, NO_FOLDERS, REDACTED, splitTemplate, templateOf } from '../values/text';
import { eachNode, isNode, type Node, propertyKeysOf, type Value } from '../values/tree';
import { keySource, primitiveSource, regExpSource } from './source';

/** Shared objects are written out each time that they are met, but only so often. */
const MOST_REPEATS = 10_000;

const hasUniqueKey = (key: string): boolean => key.startsWith('$Symbol(');

export class ValueCode {
  /** The names that the code needs from doublecast. */
  readonly imports = new Set<string>();
  /** The objects that are being written, which a cycle leads back to. */
  private readonly open = new Map<Value, { isReferred: boolean }>();
  private repeats = 0;

  constructor(
    private readonly objects: Map<Value, Node>,
    private readonly variableOf: (name: string) => string | undefined,
  ) {}

  call(name: string, args = ''): string {
    this.imports.add(name);
    return `${name}(${args})`;
  }

  sample(tree: Value | undefined, indent: string): string {
    if (tree === undefined) return 'undefined';
    const primitive = primitiveSource(tree);
    if (primitive !== undefined || !isNode(tree)) return primitive as string;
    if ('$redacted' in tree) return quote(REDACTED);
    if ('$promise' in tree || '$task' in tree) return 'Promise.resolve()';
    if ('$object' in tree || '$callable' in tree)
      return this.variableOf((tree.$object ?? tree.$callable) as string) ?? '{}';
    if ('$function' in tree || '$method' in tree) return '() => {}';
    if ('$hole' in tree || '$unread' in tree) return 'undefined';
    const cycle = this.open.get(tree.$ref);
    if (cycle) cycle.isReferred = true;
    if (cycle) return `value_${tree.$ref}`;
    if ('$ref' in tree) return ++this.repeats > MOST_REPEATS ? '{}' : this.sample(this.objects.get(tree.$ref), indent);
    return this.object(tree, indent);
  }

  pattern(tree: Value, indent: string): string {
    if (this.isLiteral(tree) || !isNode(tree)) return this.sample(tree, indent);
    const inner = (item: Value): string => this.pattern(item, `${indent}  `);
    if ('$function' in tree) return this.call('anyFunction');
    if (isText(tree)) {
      const tail = splitTemplate(templateOf(tree)).at(-1) as string;
      return tail === '' ? this.call('anyString') : this.call('endsWith', quote(tail));
    }
    if ('$array' in tree && propertyKeysOf(tree).length === 0 && !tree.$class)
      return enclose('[', (tree.$array as Value[]).map(inner), ']', indent);
    const isObject =
      '$error' in tree || Object.keys(tree).every((key) => !/^\$[a-z]/.test(key) || key === '$id' || key === '$class');
    const keys = propertyKeysOf(tree).filter((key) => key === '$.message' || !(isHiddenKey(key) || hasUniqueKey(key)));
    if (!isObject || keys.length === 0) return this.call('any');
    const literal = enclose(
      '{ ',
      keys.map((key) => `${keySource(key)}: ${inner(tree[key])}`),
      ' }',
      indent,
    );
    const isWhole = !tree.$class && !('$error' in tree) && keys.length === propertyKeysOf(tree).length;
    return isWhole ? literal : this.call('objectContaining', literal);
  }

  /** Whether a sample of it equals the value that it was made from. */
  private isLiteral(root: Value): boolean {
    let isLiteral = true;
    eachNode(root, (tree) => {
      const name = tree.$object ?? tree.$callable;
      if (name !== undefined) isLiteral &&= this.variableOf(name as string) !== undefined;
      else if (isText(tree))
        isLiteral &&= splitTemplate(templateOf(tree)).every((part, at) => at % 2 === 0 || part === '$');
      else if (tree.$class || tree.$date === null || String(tree.$symbol).startsWith('Symbol(')) isLiteral = false;
      else
        isLiteral &&= !Object.keys(tree).some(
          (key) => /^\$(redacted|function|task|promise|ref|error|hole)$/.test(key) || hasUniqueKey(key),
        );
    });
    return isLiteral;
  }

  private object(tree: Node, indent: string): string {
    const state = { isReferred: false };
    if ('$id' in tree) this.open.set(tree.$id, state);
    const sample = (item: Value): string => this.sample(item, `${indent}  `);
    const list = (items: Value): string => enclose('[', (items as Value[]).map(sample), ']', indent);
    const pairs = (tree.$map as Value[][] | undefined)?.map((pair) => `[${pair.map(sample).join(', ')}]`);
    const items = pairs
      ? enclose('[', pairs, ']', indent)
      : (tree.$array ?? tree.$set) && list(tree.$array ?? tree.$set);
    const keys = propertyKeysOf(tree).filter((key) => !('$error' in tree && key === '$.message'));
    const properties = enclose(
      '{ ',
      keys.map((key) => `${keySource(key)}: ${sample(tree[key])}`),
      ' }',
      indent,
    );
    this.open.delete(tree.$id);

    const withItems = (given: string): string | undefined => {
      if (pairs) return `new Map(${given === '[]' ? '' : `Object(${given})`})`;
      return '$set' in tree ? `new Set(${given === '[]' ? '' : given})` : '$array' in tree ? given : this.shell(tree);
    };
    if (!state.isReferred) {
      const base = withItems(items as string);
      return base === undefined ? properties : keys.length > 0 ? `Object.assign(${base}, ${properties})` : base;
    }
    // `Object(…)` gives a value whose type is `any`, in a way that is JavaScript too.
    const self = `value_${tree.$id}`;
    const adder = pairs ? `set(item[0], item[1])` : '$set' in tree ? 'add(item)' : 'push(item)';
    const fill = items ? `for (const item of Object(${items})) ${self}.${adder}; ` : '';
    return `((${self}) => { ${fill}return Object.assign(${self}, ${properties}); })(Object(${withItems('[]') ?? '{}'}))`;
  }

  /** An object of the tree's built-in kind, without its properties. Nothing, for an ordinary one. */
  private shell(tree: Node): string | undefined {
    const sample = (item: Value): string => this.sample(item, '');
    if ('$date' in tree) return `new Date(${tree.$date === null ? 'NaN' : sample(tree.$date)})`;
    if ('$regexp' in tree) return regExpSource(tree);
    if ('$url' in tree) return `new URL(${quote(NO_FOLDERS.read(tree.$url).replace(/<(project|temp|home)>/g, '/$1'))})`;
    if ('$query' in tree) return `new URLSearchParams(${sample(tree.$query)})`;
    if ('$boxed' in tree) return `Object(${sample(tree.$boxed)})`;
    if ('$error' in tree) {
      const type = /^(AggregateError|DOMException)$/.test(tree.$error as string) ? 'Error' : tree.$error;
      return `new ${type}(${isText(tree['$.message']) ? sample(tree['$.message']) : ''})`;
    }
    if (!('$bytes' in tree)) return undefined;
    const buffer = `Buffer.from(${'$utf8' in tree ? sample(tree.$utf8) : `${quote((tree.$base64 as string[]).join(''))}, "base64"`})`;
    if (tree.$bytes === 'Buffer') return buffer;
    return tree.$bytes === 'ArrayBuffer'
      ? `new Uint8Array(${buffer}).buffer`
      : `new ${tree.$bytes}(new Uint8Array(${buffer}).buffer)`;
  }
}
