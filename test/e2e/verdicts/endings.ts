// Files whose tests all pass. Only the check at the end of a suite or file can fail them.
const PASSING = "it('passes', () => {});";
const UNUSED = `beforeAll(() => {
  configure({ strictness: 'strict-stubs' });
  when(mock(Repo).find(1)).thenReturn('ann');
});`;

export const HEADER = `import { configure, mock, mockStatic, stubStaticInitializer, verify, when } from 'doublecast';
import { afterAll, beforeAll, describe, it } from './runner';
import { Repo } from './subjects';
`;

/** Each source, with the message that it must fail with. */
export const FAILING_ENDINGS: Record<string, [string, string]> = {
  'a static initializer that held nothing back': [`stubStaticInitializer('Typo'); ${PASSING}`, 'held nothing back'],
  'an unfinished verify at the top level': [`verify(mock(Repo)); ${PASSING}`, 'names no call'],
  'an unfinished verify in afterAll': [
    `describe('a', () => { afterAll(() => void verify(mock(Repo))); ${PASSING} });`,
    'names no call',
  ],
  'an unused stub of beforeAll': [`describe('a', () => { ${UNUSED} ${PASSING} });`, 'Repo.find(1) was never used'],
};

export const STUB_OF_A_SKIPPED_TEST = `describe('a', () => { ${UNUSED} ${PASSING} it.skip('would use it', () => {}); });`;
