// For some pages only: PAGES="README.md docs/scopes.md" npm run test:file -- <this file>
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { isExcerpt, pagesOf, type Snippet, snippetsOf } from './snippets/pages';
import { problemsOf } from './snippets/run';
import { repository } from './support/project';

const fenced = (...blocks: string[]) => blocks.map((code) => `\`\`\`ts\n${code}\n\`\`\`\n`).join('\n');

const FAULTY = snippetsOf(
  'faulty.md',
  fenced(
    'function half(n) { return n / 2; }',
    "// port.ts\nexport const port: number = '80';",
    "import { port } from './port';\nit('is wrong', () => expect(port).to.equal(81));",
    "await Promise.reject(new Error('at the top level'));",
    "// alone.ts\nthrow new Error('imported by none');",
  ),
);

describe('the snippets of the documentation', () => {
  const pages = process.env.PAGES?.split(' ') ?? pagesOf(repository);
  const snippets = pages.flatMap((page) => snippetsOf(page, readFileSync(join(repository, page), 'utf8')));
  let problems: Map<Snippet, string[]>;
  before(() => {
    problems = problemsOf([...snippets.filter(({ from }) => !from), ...FAULTY]);
  });

  for (const snippet of snippets) {
    const place = `${snippet.page}:${snippet.line}`;
    if (snippet.from) {
      it(`${place} is in ${snippet.from}`, () => expect(isExcerpt(snippet, repository)).to.equal(true));
    } else {
      it(`${place} compiles and runs`, () => {
        if (problems.get(snippet).length > 0) expect.fail([...new Set(problems.get(snippet))].join('\n'));
      });
    }
  }

  it('finds what is wrong with a faulty page', () => {
    const [untyped, mistyped, failing, rejecting, alone] = FAULTY.map((snippet) => problems.get(snippet).join());
    expect(untyped).to.include("faulty.md:2: Parameter 'n' implicitly has an 'any' type");
    expect(mistyped).to.include("faulty.md:7: Type 'string' is not assignable");
    expect(failing).to.include('is wrong: AssertionError');
    expect(rejecting).to.match(/^Error: at the top level/);
    expect(alone).to.match(/^Error: imported by none/);
  });

  it('tells an excerpt from what is none', () => {
    const excerpt = (code: string) => snippetsOf('', `<!-- from: package.json -->\n${fenced(code)}`)[0];
    expect(isExcerpt(excerpt('"name": "doublecast",'), repository)).to.equal(true);
    expect(isExcerpt(excerpt('"name": "other",'), repository)).to.equal(false);
  });
});
