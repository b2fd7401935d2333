import ts from 'typescript';
import { requireTool } from './toolchain';

export type Decorators = 'none' | 'legacy' | 'standard';
export interface Compiled {
  code: string;
  map: string | object;
}
export interface Compiler {
  name: string;
  /** Whether it can compile `#private` members. */
  hasPrivate: boolean;
  compile(source: string, decorators?: Decorators): Compiled;
}

function tsc(target: 'ES5' | 'ES2017' | 'ES2022', useDefineForClassFields: boolean): Compiler {
  return {
    name: `tsc ${target}, fields ${useDefineForClassFields ? 'defined' : 'assigned'}`,
    hasPrivate: target !== 'ES5',
    compile(source, decorators) {
      const { outputText, sourceMapText } = ts.transpileModule(source, {
        compilerOptions: {
          target: ts.ScriptTarget[target],
          module: ts.ModuleKind.CommonJS,
          sourceMap: true,
          inlineSources: true,
          esModuleInterop: true,
          experimentalDecorators: decorators === 'legacy',
          useDefineForClassFields,
        },
      });
      return { code: outputText, map: sourceMapText as string };
    },
  };
}

/** With the options that tsx gives it, where `likeTsx` is set. */
function esbuild(target: string, useDefineForClassFields: boolean, likeTsx: boolean): Compiler {
  return {
    name: `esbuild ${target}, fields ${useDefineForClassFields ? 'defined' : 'assigned'}${likeTsx ? ', as in tsx' : ''}`,
    hasPrivate: true,
    compile(source, decorators) {
      const compilerOptions = { experimentalDecorators: decorators === 'legacy', useDefineForClassFields };
      const options = { loader: 'ts', format: 'cjs', target, sourcemap: true, tsconfigRaw: { compilerOptions } };
      return require('esbuild').transformSync(source, { ...options, keepNames: likeTsx, minifyWhitespace: likeTsx });
    },
  };
}

/** With Istanbul's counters in the same pass, as babel-jest has them, where `counted` is set. */
function babel(targets: string, counted = false): Compiler {
  return {
    name: `Babel for ${targets}${counted ? ', with coverage counters' : ''}`,
    hasPrivate: true,
    compile(source, decorators = 'none') {
      const version = decorators === 'legacy' ? 'legacy' : '2023-11';
      const plugins: unknown[] =
        decorators === 'none' ? [] : [[requireTool('@babel/plugin-proposal-decorators'), { version }]];
      return requireTool('@babel/core').transformSync(source, {
        filename: 'legacy.ts',
        configFile: false,
        sourceMaps: true,
        presets: [
          [requireTool('@babel/preset-env'), { targets }],
          [requireTool('@babel/preset-typescript'), { allowDeclareFields: true }],
        ],
        plugins: counted ? [istanbul, ...plugins] : plugins,
      });
    },
  };
}

function istanbul({ types }: any) {
  const visitor = requireTool('istanbul-lib-instrument').programVisitor(types, 'legacy.ts', {
    coverageGlobalScope: '{}',
    coverageGlobalScopeFunc: true,
  });
  return {
    visitor: { Program: { enter: (path: any) => visitor.enter(path), exit: (path: any) => void visitor.exit(path) } },
  };
}

function swc(target: string, useDefineForClassFields: boolean): Compiler {
  return {
    name: `swc ${target}, fields ${useDefineForClassFields ? 'defined' : 'assigned'}`,
    hasPrivate: true,
    compile(source, decorators) {
      const transform = decorators === 'standard' ? { decoratorVersion: '2022-03' } : { legacyDecorator: true };
      return requireTool('@swc/core').transformSync(source, {
        swcrc: false,
        sourceMaps: true,
        module: { type: 'commonjs' },
        jsc: {
          target,
          parser: { syntax: 'typescript', decorators: true },
          transform: { ...transform, useDefineForClassFields },
        },
      });
    },
  };
}

export const compilers: Compiler[] = [
  ...(['ES5', 'ES2017', 'ES2022'] as const).flatMap((target) => [tsc(target, true), tsc(target, false)]),
  ...['es2017', 'es2022'].flatMap((target) => [
    esbuild(target, true, false),
    esbuild(target, true, true),
    esbuild(target, false, true),
  ]),
  ...['ie 11', 'node 8', 'node 14', 'node 20'].flatMap((targets) => [babel(targets), babel(targets, true)]),
  ...['es5', 'es2017', 'es2022'].flatMap((target) => [swc(target, true), swc(target, false)]),
];

export const compilerNamed = (start: string): Compiler =>
  compilers.find(({ name }) => name.startsWith(start)) as Compiler;
