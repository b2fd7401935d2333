import { join } from 'node:path';
import { expect } from 'chai';
import { Project, repository } from './support/project';

describe('the lint rule for folders', () => {
  it('names each import that breaks it, and no other', () => {
    const project = new Project('layers').copy('.dependency-cruiser.cjs', '.dependency-cruiser.cjs').write({
      'src/base/low.ts': "import type { High } from '../mocks/high'; export type Low = High;",
      'src/mocks/high.ts': 'export type High = 1;',
      'src/seal/beside.ts': "import '../verify/fine';",
      'src/verify/fine.ts': "import '../mocks/high';",
      'src/unlisted/a.ts': "import '../mocks/high';",
      'src/agent/one/a.ts': "import '../two/b';",
      'src/agent/one/b.ts': '',
      'src/agent/two/a.ts': "import '../one/b';",
      'src/agent/two/b.ts': '',
    });
    const { status, output } = project.run(`"${join(repository, 'node_modules/.bin/depcruise')}" src`);
    expect(status).to.be.above(0);
    expect(output.match(/error \S+ \S+/g), output).to.have.members([
      'error imports-only-from-lower-layers: src/base/low.ts',
      'error imports-only-from-lower-layers: src/seal/beside.ts',
      'error every-folder-has-a-layer: src/unlisted/a.ts',
      'error no-two-folders-import-each-other: src/agent/one',
      'error no-two-folders-import-each-other: src/agent/two',
    ]);
  });
});
