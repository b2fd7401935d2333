import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { findChromium, QUIET_CHROMIUM } from './support/chromium';
import { besideDevDependencies } from './support/project';

const FLAGS = ['--headless', '--user-data-dir=profile', ...QUIET_CHROMIUM].join(' ');

describe('the core', () => {
  it('runs in headless Chromium, bundled with no shim', () => {
    const project = besideDevDependencies('browser').copy('test/e2e/interop/page.mjs', 'page.mjs');
    const { warnings } = buildSync({
      absWorkingDir: project.directory,
      entryPoints: ['page.mjs'],
      outfile: 'bundle.js',
      bundle: true,
      platform: 'browser',
    });
    expect(warnings).to.eql([]);
    project.write({ 'index.html': '<!doctype html><meta charset="utf-8"><script src="bundle.js"></script>' });

    const page = pathToFileURL(join(project.directory, 'index.html'));
    const output = project.succeed(
      `${findChromium()} ${FLAGS} --enable-logging=stderr --virtual-time-budget=10000 --dump-dom "${page}"`,
    );
    expect(output, output).to.include('<title>');
    const seen = JSON.parse(decodeURIComponent(/<title>(.*)<\/title>/.exec(output)[1]));

    expect(seen).to.deep.include({ stubs: ['ann', true], mocksThePage: [7, 1, 1], intercepts: 'real!' });
    expect(seen.fails).to.match(/^VerificationError: Wanted Repo.find\(.*\) once[\s\S]*- +"id": 2,\s+\+ +"id": 1,/);
    expect(seen.checks).to.match(/^MisuseError: verify\(Repo\) names no call/);
    expect(seen.lacksTheAgent).to.match(/^MisuseError: .*agent/);
  });
});
