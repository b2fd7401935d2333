// `node -r` this file to require TypeScript. It compiles as ts-node does, but keeps each result on disk by its
// content: ts-node spends four seconds on src/ in every process, and the integration tests start hundreds.
const { hash } = require('node:crypto');
const fs = require('node:fs');
const { tmpdir, userInfo } = require('node:os');
const { basename, join } = require('node:path');

const compilerOptions = {
  target: 'ES2022',
  module: 'CommonJS',
  strict: true,
  isolatedModules: true,
  esModuleInterop: true,
  inlineSourceMap: true,
  inlineSources: true,
};
const compiler = hash('sha1', JSON.stringify([require('typescript/package.json').version, compilerOptions]));
const cache = join(tmpdir(), `doublecast-compiled-${userInfo().uid}`, compiler);

function compile(source, fileName) {
  const ts = require('typescript');
  const { outputText, diagnostics } = ts.transpileModule(source, {
    compilerOptions,
    fileName,
    reportDiagnostics: true,
  });
  if (diagnostics.length > 0) throw new SyntaxError(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  return outputText;
}

function compileOnce(source, fileName) {
  const kept = join(cache, hash('sha1', `${fileName}\n${source}`));
  if (fs.existsSync(kept)) return fs.readFileSync(kept, 'utf8');
  const code = compile(source, fileName);
  fs.mkdirSync(cache, { recursive: true });
  // The rename keeps another process from reading half a file.
  fs.writeFileSync(`${kept}.${process.pid}`, code);
  fs.renameSync(`${kept}.${process.pid}`, kept);
  return code;
}

const compiled = new Map();
const loadScript = require.extensions['.js'];

// Like ts-node, this goes through the loader of .js files, so that it stacks with other hooks in the same way.
require.extensions['.ts'] = (module, file) => {
  const run = module._compile;
  module._compile = function (source, name) {
    compiled.set(name, compileOnce(source, basename(name)));
    return run.call(this, compiled.get(name), name);
  };
  return loadScript(module, file);
};

require('@cspotcode/source-map-support').install({
  environment: 'node',
  retrieveFile: (file) => compiled.get(file) ?? '',
});
