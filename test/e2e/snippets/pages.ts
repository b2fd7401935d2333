import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import MarkdownIt from 'markdown-it';

export interface Snippet {
  page: string;
  /** The line of the page on which the fence opens. */
  line: number;
  language: string;
  code: string;
  /** The file that its first line names. */
  file?: string;
  /** The file of the repository that it is an excerpt of. */
  from?: string;
  /** The folder of test/e2e/toolchains that its page names, for real packages to run against. */
  toolchain?: string;
}

const LANGUAGES: Record<string, string> = { ts: 'ts', typescript: 'ts', js: 'js', javascript: 'js' };

export function pagesOf(root: string): string[] {
  const docs = existsSync(join(root, 'docs')) ? readdirSync(join(root, 'docs')).map((name) => `docs/${name}`) : [];
  return ['README.md', ...docs].filter((page) => page.endsWith('.md') && existsSync(join(root, page)));
}

/** The TypeScript and JavaScript of a page, and its excerpts in any language. */
export function snippetsOf(page: string, markdown: string): Snippet[] {
  const tokens = new MarkdownIt({ html: true }).parse(markdown, {});
  const toolchain = /^<!-- toolchain: ([\w-]+) -->/.exec(markdown)?.[1];
  return tokens.flatMap((token, index) => {
    if (token.type !== 'fence') return [];
    const from = /<!-- from: (\S+) -->\s*$/.exec(tokens[index - 1]?.content ?? '')?.[1];
    const language = LANGUAGES[token.info.trim().split(' ')[0]];
    const file = /^\/\/ ([\w@./-]+\.[cm]?[jt]s)\b/.exec(token.content)?.[1];
    return language || from
      ? [{ page, line: token.map[0] + 1, language, code: token.content, file, from, toolchain }]
      : [];
  });
}

/** Indentation and blank lines aside. A first line that only names the file need not be in it. */
export function isExcerpt({ code, file, from }: Snippet, root: string): boolean {
  const flat = (text: string) => `\n${text.trim().replace(/\s*\n\s*/g, '\n')}\n`;
  const source = flat(readFileSync(join(root, from), 'utf8'));
  return source.includes(flat(file ? code.replace(/.*\n/, '') : code));
}
