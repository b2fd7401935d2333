import { baseHooks, createHooks } from '../../replace/runtime/hooks';
import { FILE, HOOKS } from '../../replace/runtime/marks';
import type { Context } from './analysis/context';
import { hoistedCalls } from './hoisted-calls';
import { hoistModuleMocks } from './hoisted-module-mocks';
import { quote } from './output/edits';
import { endOf, type NodeOf } from './syntax/ast';
import { topLevelOf } from './syntax/top-level';

/**
 * Hooks that change nothing, for a file that runs where no runtime is installed. It is a string, so that coverage tools
 * see no functions in it.
 */
const STAND_IN =
  `const h=(${String(baseHooks).replace(/\s+/g, ' ')})();` +
  `for(const k of '${Object.keys(createHooks()).join(' ')}'.split(' '))if(!(k in h))h[k]=v=>v;` +
  `Object.defineProperty(globalThis,'${HOOKS}',{value:h,configurable:true});return h`;

function findHooks(hooksInstalled: boolean, { isModule, scopes }: Context): string {
  // In an import cycle a module's functions can run before its first line, so modules use the global itself.
  if (isModule && hooksInstalled) return '';
  const variable = isModule ? `${HOOKS}:${HOOKS}$` : HOOKS;
  const evaluate = (code: string): string => `"".constructor.constructor(${quote(code)})()`;
  const global = scopes.top.find('globalThis') ? evaluate('return this') : 'globalThis';
  return `const{${variable}${hooksInstalled ? '' : `=${evaluate(STAND_IN)}`}}=${global};`;
}

/** Adds, before the first statement, what finds the hooks and announces the file and its hoisted calls. */
export function addPrologue(program: NodeOf<'Program'>, hooksInstalled: boolean, context: Context): void {
  const { source, filename, edits } = context;
  const directive = program.body.findLast(
    (node) => node.type === 'ExpressionStatement' && node.directive !== undefined,
  );
  const at = directive
    ? endOf(directive)
    : (/^\uFEFF?(#!.*(\r\n|[\n\r\u2028\u2029]))?/.exec(source) as string[])[0].length;

  let text = `;${findHooks(hooksInstalled, context)}var ${FILE}=${HOOKS}.loaded(${quote(filename)},"${context.fileKey}");`;

  const hasImports = program.body.some((node) => 'source' in node && node.source);
  text += hoistModuleMocks(topLevelOf(program), hasImports, context);
  const calls = hoistedCalls(topLevelOf(program), context);
  if (calls.length > 0 && hasImports) {
    // Imports run before any statement, in order. The file's name makes this one run once for each file.
    const code = `${calls.map((call) => `globalThis.${HOOKS}?.${call};`).join('')}${quote(filename)}`;
    text += `import "data:text/javascript;base64,${Buffer.from(code).toString('base64')}";`;
  } else text += calls.map((call) => `${HOOKS}.${call};`).join('');

  edits.open(at, text).hiddenFrom = 0;
}
