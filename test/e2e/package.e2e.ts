import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { generateDtsBundle } from 'dts-bundle-generator';
import ts from 'typescript';
import manifest from '../../package.json';
import { expectSnapshot } from '../support/snapshot';
import { installLocked, NPM_QUIETLY } from './everywhere/install-cache';
import { Project, repository, tarball } from './support/project';

const ENTRIES = Object.keys(manifest.exports).filter((entry) => entry !== './package.json');
const specifierOf = (entry) => `doublecast${entry.slice(1)}`;

function newcomer(source) {
  const project = new Project('newcomer').copy('test/e2e/toolchains/newcomer');
  installLocked(project);
  project.succeed(`npm install --no-save ${NPM_QUIETLY} "${source}"`);
  return project;
}

/** A repository with the working tree as its one commit, so that uncommitted changes are tested too. */
function gitUrl() {
  const clone = new Project('repository');
  const git = `git --git-dir="${clone.directory}/.git" --work-tree="${repository}" -c user.name=test -c user.email=test@example.com`;
  clone.succeed('git init --quiet');
  clone.succeed(`${git} add --all && ${git} commit --quiet --no-gpg-sign --no-verify --message=all`);
  return `git+${pathToFileURL(clone.directory)}`;
}

function readmeBlocks(language) {
  const blocks = readFileSync(join(repository, 'README.md'), 'utf8').matchAll(/```(\w+)\n([\s\S]*?)```/g);
  return [...blocks].filter(([, named]) => named === language).map(([, , code]) => code);
}

/** The scenario as the README has it, in TypeScript and as native ES modules. */
function troubleFiles(change = (text) => text) {
  const blocks = readmeBlocks('ts');
  const [legacy, test] = [blocks[0], change(blocks[1])];
  const asModule = (code) => ts.transpile(code, { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 });
  return {
    'legacy.ts': legacy,
    'trouble.test.ts': test,
    'legacy.mjs': asModule(legacy),
    'trouble.test.mjs': asModule(test).replace('./legacy', './legacy.mjs'),
    'tsconfig.json': JSON.stringify({ compilerOptions: { target: 'ES2022', module: 'CommonJS', strict: true } }),
  };
}

for (const [name, source] of Object.entries({ 'the packed tarball': tarball, 'a git URL': gitUrl })) {
  describe(`the Trouble scenario, installed from ${name}`, () => {
    let project: Project;
    before(() => {
      project = newcomer(source());
    });

    for (const [way, command] of Object.entries({
      'with ts-node': 'mocha --require ts-node/register --require doublecast/mocha trouble.test.ts',
      'as native ES modules': 'mocha --require doublecast/mocha trouble.test.mjs',
    })) {
      it(`passes ${way}`, () => {
        expect(project.write(troubleFiles()).succeed(command)).to.include('1 passing');
      });

      it(`fails ${way} when the instances are swapped, and shows why`, () => {
        const swap = (text) =>
          text.replace('first.water(1)', 'second.water(1)').replace('second.water(2)', 'first.water(2)');
        const { status, output } = project.write(troubleFiles(swap)).run(command);
        expect(status).to.equal(1);
        expect(output).to.match(/> 3\. Trouble#2\.water\(1\) +\| Trouble#1\.water\(1\) +\(legacy\.(ts|mjs):\d+/);
        if (command.endsWith('.ts')) expect(output).to.include(readmeBlocks('text')[0]);
      });
    }
  });
}

describe("the README's recipes", () => {
  it('pass in an empty folder, with the packages of today', () => {
    const recipes = readmeBlocks('sh').filter((block) => block.includes('npm install --save-dev'));
    const { 'tsconfig.json': _, ...files } = troubleFiles();
    const [orders = '', ordersTest = ''] = readmeBlocks('js');
    const project = new Project('recipe').write({
      'package.json': '{}',
      'orders.js': orders,
      'orders.test.js': ordersTest,
      ...files,
    });
    expect(recipes).not.to.eql([]);
    for (const recipe of recipes) {
      const commands = recipe.replace(/\S+\.tgz/, () => `"${tarball()}"`);
      expect(project.succeed(`set -e\n${commands}`)).to.include('1 passing');
    }
  });
});

describe('the package', () => {
  let project: Project;
  before(() => {
    project = newcomer(tarball());
  });

  it('has one state for import and require', () => {
    project.write({
      'both.mjs': `
        import { createRequire } from 'node:module';
        import * as imported from 'doublecast';
        const required = createRequire(import.meta.url)('doublecast');
        const fn = required.mockFn();
        imported.when(fn(1)).thenReturn('shared');
        console.log(fn(1), Object.keys(required).every((name) => imported[name] === required[name]));`,
    });
    expect(project.succeed('node both.mjs')).to.equal('shared true\n');
  });

  it('passes publint and attw', () => {
    const bin = join(repository, 'node_modules/.bin');
    expect(project.succeed(`"${bin}/publint" run --strict "${tarball()}"`)).to.include('All good');
    expect(project.succeed(`"${bin}/attw" --no-definitely-typed "${tarball()}"`)).to.include('No problems found');
  });

  for (const [compiler, extension, flags] of [
    ['typescript', 'ts', '--module commonjs --moduleResolution node10 --target ES2017'],
    ['typescript', 'cts', '--module node16'],
    ['typescript', 'mts', '--module node16'],
    ['typescript', 'ts', '--module esnext --moduleResolution bundler --target ES2022'],
    ['typescript7', 'mts', '--module nodenext'],
  ]) {
    it(`has types for every entry point: ${compiler}, .${extension}, ${flags}`, () => {
      project.write({
        [`entries.${extension}`]: ENTRIES.map(
          (entry, index) => `export * as e${index} from '${specifierOf(entry)}';`,
        ).join('\n'),
        [`core.${extension}`]: readFileSync(join(repository, 'test/types/core.ts'), 'utf8'),
        [`intercept.${extension}`]: readFileSync(join(repository, 'test/types/intercept.ts'), 'utf8'),
      });
      const tsc = `node node_modules/${compiler}/bin/tsc --noEmit --strict --types node ${flags}`;
      expect(project.succeed(`${tsc} entries.${extension} core.${extension} intercept.${extension}`)).to.equal('');
    });
  }

  it('keeps the exported names and types of every entry point', () => {
    project.write({
      'api.json': JSON.stringify({
        compilerOptions: { module: 'node16', strict: true, skipLibCheck: true, types: ['node'] },
      }),
    });
    project.succeed("node -e \"fs.cpSync('node_modules/doublecast/dist', 'dist', { recursive: true })\"");
    const output = { noBanner: true, exportReferencedTypes: false, inlineDeclareGlobals: true };
    const files = ENTRIES.map((entry) => ({
      filePath: join(project.directory, manifest.exports[entry].require.types),
      output,
    }));
    const bundles = generateDtsBundle(files, { preferredConfigPath: join(project.directory, 'api.json') });
    const printer = ts.createPrinter({ removeComments: true });
    // Each bundle gets the global declarations of all.
    const globals = new Set();
    const once = (block) => (globals.has(block) ? '' : globals.add(block) && block);
    const tidy = (text) =>
      printer
        .printFile(ts.createSourceFile('api.d.ts', text, ts.ScriptTarget.Latest))
        .replace(/^declare global \{\n[\s\S]*?^\}\n/gm, once);
    expectSnapshot(
      join(__dirname, 'api.txt'),
      ENTRIES.map((entry, index) => `// ${specifierOf(entry)}\n${tidy(bundles[index])}`).join('\n'),
    );
  });
});
