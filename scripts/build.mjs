// Builds dist/. The code ships as CommonJS and each ES module is a wrapper round it, so both share one state.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, isAbsolute, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

const sources = { index: 'index' };
const entries = readdirSync('src/entries');
for (const file of entries.filter((name) => name.endsWith('.ts')))
  sources[basename(file, '.ts')] = `entries/${basename(file, '.ts')}`;

// jest.resetModules() and cleared require caches load a file again. A second copy would have scopes of its own.
const oncePerGlobal = {
  name: 'once-per-global',
  generateBundle(_options, bundle) {
    const registry = `(globalThis[Symbol.for('doublecast@${manifest.version}')] ??= {})`;
    for (const chunk of Object.values(bundle)) {
      const [, shebang = '', code] = /^(#!.*\n)?([\s\S]*)$/.exec(chunk.code);
      const slot = `${registry}['${chunk.fileName}']`;
      chunk.code = `${shebang}'use strict';\nif (${slot}) module.exports = ${slot};\nelse {\n${code}\n${slot} = module.exports;\n}\n`;
    }
  },
};

// One character beyond Latin-1 makes the engine keep, and scan, a whole file at two bytes a character.
const asciiOnly = {
  name: 'ascii-only',
  generateBundle(_options, bundle) {
    const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
    for (const chunk of Object.values(bundle)) chunk.code = chunk.code.replace(/[\u0080-\uffff]/g, escaped);
  },
};

function importsOf(graph, id, found = new Set()) {
  if (!found.has(id))
    for (const imported of graph.getModuleInfo(id)?.importedIds ?? []) importsOf(graph, imported, found.add(id));
  return found.add(id);
}

// Each file costs load time. All that `doublecast` needs goes into two, so that a set-up line can load the smaller alone.
const SET_UP = /^(register|mocha|jasmine|node-test|(jest|vitest)-(agent|scopes))$/;
let core;
let setUp;
function chunkOf(id, graph) {
  core ??= importsOf(graph, resolve('src/index.ts'));
  setUp ??= Object.keys(sources)
    .filter((name) => SET_UP.test(name))
    .reduce((found, name) => importsOf(graph, resolve(`src/entries/${name}.ts`), found), new Set());
  return core.has(id) && id !== resolve('src/index.ts') ? (setUp.has(id) ? 'base' : 'core') : null;
}

function writeWrappers({ name, exports }) {
  const named = exports.filter((exported) => exported !== 'default');
  const hasDefault = named.length < exports.length;
  const namedLine = named.length > 0 ? `export const { ${named.join(', ')} } = entry;\n` : '';
  const body = hasDefault ? `${namedLine}export default entry.default;\n` : namedLine;
  writeFileSync(`dist/${name}.mjs`, `import ${body ? 'entry from ' : ''}'./${name}.js';\n${body}`);
  const types = `'./types/${sources[name]}.js'`;
  const all = `export * from ${types};\n`;
  // attw does not follow `export *`, and would take the default for the only export. So the values are named too.
  writeFileSync(`dist/${name}.d.ts`, hasDefault ? `${all}export { ${exports.join(', ')} } from ${types};\n` : all);
  // To an ES module, the default of those CommonJS declarations would be the whole of them.
  const ownDefault = `declare const entry: typeof import(${types}).default;\nexport default entry;\n`;
  writeFileSync(`dist/${name}.d.mts`, hasDefault ? all + ownDefault : all);
}

rmSync('dist', { recursive: true, force: true });
const { output } = await build({
  input: Object.fromEntries(Object.entries(sources).map(([name, source]) => [name, `src/${source}.ts`])),
  platform: 'node',
  preserveEntrySignatures: 'allow-extension',
  external: (id) => !id.startsWith('.') && !id.startsWith('src/') && !isAbsolute(id),
  plugins: [oncePerGlobal, asciiOnly],
  output: {
    dir: 'dist',
    format: 'cjs',
    exports: 'named',
    esModule: true,
    strict: false,
    comments: false,
    dynamicImportInCjs: false,
    codeSplitting: { includeDependenciesRecursively: false, groups: [{ name: chunkOf, debugName: 'core' }] },
    chunkFileNames: 'shared-[name].js',
  },
});
for (const chunk of output) if (chunk.isEntry) writeWrappers(chunk);
for (const file of entries.filter((name) => name.endsWith('.mjs'))) copyFileSync(`src/entries/${file}`, `dist/${file}`);
if (sources.cli) chmodSync(manifest.bin.doublecast, 0o755);

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const declarationsOnly = ['--noEmit', 'false', '--noCheck', '--emitDeclarationOnly', '--outDir', 'dist/types'];
execFileSync(process.execPath, [tsc, ...declarationsOnly], { stdio: 'inherit' });
