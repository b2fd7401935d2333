import { HOOKS } from '../../replace/runtime/marks';
import { endOf, keyName, lastName, type Node, type NodeOf, stringOf } from './ast';
import type { Context } from './context';
import { quote } from './edits';
import { topLevelOf } from './top-level';

interface Surroundings {
  isModule: boolean;
  hooksInstalled?: boolean;
}

/**
 * Hooks that change nothing, for a file that runs where no runtime is installed. It is a string, so that coverage tools
 * see no functions in it.
 */
const STAND_IN =
  'const h={files:[],named:{},invoke:Reflect.apply.call.bind(Reflect.apply.call),hold(){},loaded(f){h.files.push(f)},' +
  'initializer:(c,n,f,s)=>s,on(r,o){h.self=r;return o&&r==null?void 0:h},method(r,m){h.self=r;return m}};' +
  "for(const k of 'call pass store seek original view construct secret'.split(' '))h[k]=v=>v;" +
  `Object.defineProperty(globalThis,'${HOOKS}',{value:h,configurable:true});return h`;

function findHooks({ isModule, hooksInstalled }: Surroundings, { scopes }: Context): string {
  // In an import cycle a module's functions can run before its first line, so modules use the global itself.
  if (isModule && hooksInstalled) return '';
  const variable = isModule ? `${HOOKS}:${HOOKS}$` : HOOKS;
  const evaluate = (code: string): string => `"".constructor.constructor(${quote(code)})()`;
  const global = scopes.top.find('globalThis') ? evaluate('return this') : 'globalThis';
  return `const{${variable}${hooksInstalled ? '' : `=${evaluate(STAND_IN)}`}}=${global};`;
}

/** Adds, before the first statement, what finds the hooks and announces the file and its hoisted stubs. */
export function addPrologue(program: NodeOf<'Program'>, surroundings: Surroundings, context: Context): void {
  const { source, filename, edits } = context;
  const directive = program.body.findLast(
    (node) => node.type === 'ExpressionStatement' && node.directive !== undefined,
  );
  const at = directive
    ? endOf(directive)
    : (/^\uFEFF?(#!.*(\r\n|[\n\r\u2028\u2029]))?/.exec(source) as string[])[0].length;

  let text = `;${findHooks(surroundings, context)}${HOOKS}.loaded(${quote(filename)});`;

  const holds = hoistedStubs(topLevelOf(program)).map((args) => `.hold(${args.map(quote).join(',')});`);
  if (holds.length > 0 && program.body.some((node) => 'source' in node && node.source)) {
    // Imports run before any statement, in order. The file's name makes this one run once for each file.
    const code = `${holds.map((hold) => `globalThis.${HOOKS}?${hold}`).join('')}${quote(filename)}`;
    text += `import "data:text/javascript;base64,${Buffer.from(code).toString('base64')}";`;
  } else text += holds.map((hold) => HOOKS + hold).join('');

  edits.open(at, text).hiddenFrom = 0;
}

/** The arguments of each top-level `stubStaticInitializer` whose arguments are literals. */
function hoistedStubs(body: readonly Node[]): string[][] {
  const names = new Set(['stubStaticInitializer']);
  for (const node of body.flatMap(bindingParts)) {
    if (node.type === 'ImportSpecifier' && names.has(keyName(node.imported) ?? '')) names.add(node.local.name);
    if (node.type === 'Property' && names.has(keyName(node.key) ?? '')) names.add(lastName(node.value) ?? '');
  }
  names.delete('');
  return body.flatMap((node) => {
    if (node.type !== 'ExpressionStatement' || node.expression.type !== 'CallExpression') return [];
    const args = names.has(lastName(node.expression.callee) ?? '') ? literalArguments(node.expression) : undefined;
    return args ? [args] : [];
  });
}

function bindingParts(statement: Node): Node[] {
  if (statement.type === 'ImportDeclaration') return statement.specifiers;
  if (statement.type !== 'VariableDeclaration') return [];
  return statement.declarations.flatMap(({ id }): Node[] => (id.type === 'ObjectPattern' ? id.properties : []));
}

function literalArguments({ arguments: [first, options] }: NodeOf<'CallExpression'>): string[] | undefined {
  const className = first && stringOf(first);
  if (className === undefined) return undefined;
  if (options === undefined || (options.type === 'ObjectExpression' && options.properties.length === 0))
    return [className];
  if (options.type !== 'ObjectExpression' || options.properties.length > 1) return undefined;
  const [option] = options.properties;
  const isFile = option.type === 'Property' && !option.computed && keyName(option.key) === 'file';
  const file = isFile ? stringOf(option.value) : undefined;
  return file === undefined ? undefined : [className, file];
}
