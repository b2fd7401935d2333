import { join } from 'node:path';
import { expect } from 'chai';
import { folderWith, node, source } from './folder';

const SET_UP = source('entries/vitest-agent.ts');

describe('the Vitest plugin', () => {
  const root = folderWith({
    'package.json': { doublecast: { include: ['pg'] } },
    'node_modules/pg/index.js': 'new Date();',
  });

  it("hooks Node in a worker, with the settings of the plugin's project", () => {
    const script = `const Module = require('module'), compile = Module.prototype._compile;
      Module.prototype._compile = function (code, file, ...rest) {
        if (/pg.index/.test(file)) console.log(String(code.includes('__dc.')));
        return compile.call(this, code, file, ...rest);
      };
      require(${JSON.stringify(SET_UP)});
      require(${JSON.stringify(join(root, 'node_modules/pg'))});`;
    expect(node(folderWith(), ['-e', script], { DOUBLECAST_ROOT: root }).stdout).to.equal('true\n');
  });
});
