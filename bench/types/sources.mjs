// A generic interface of 500 members, and 200 uses of it written in several ways.
const MEMBERS = 500;
const USES = 200;

const KINDS = [
  { signature: '(id: number): T', args: '1', answer: 'ann' },
  { signature: '(filter: Partial<T>, limit?: number): T[]', args: "{ name: 'Ann' }, 5", answer: '[ann]' },
  { signature: '(entity: T): Promise<T>', args: 'ann', answer: 'Promise.resolve(ann)' },
  { signature: '<K extends keyof T>(key: K, value: T[K]): boolean', args: "'id', 1", answer: 'true' },
  { signature: '(...ids: number[]): Map<number, T>', args: '1, 2', answer: 'new Map([[1, ann]])' },
];

const kindOf = (index) => KINDS[index % KINDS.length];
const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');

export const BASELINE = 'the calls alone';

export const STYLES = {
  [BASELINE]: (call, answer) => `api.${call}; void ${answer};`,
  '`when(api.m(…))`': (call, answer) => `when(api.${call}).thenReturn(${answer});`,
  '`when(() => api.m(…))`': (call, answer) => `when(() => api.${call}).thenReturn(${answer});`,
  '`doReturn(…).when(api).m(…)`': (call, answer) => `doReturn(${answer}).when(api).${call};`,
};

/** One wrong use ends it, so that types which had decayed to `any` would not pass for fast. */
export function source(style) {
  const isBaseline = style === BASELINE;
  const use = (index) => STYLES[style](`member${index}(${kindOf(index).args})`, kindOf(index).answer);
  return `
${isBaseline ? 'export declare function mock<T>(): T;' : "import { doReturn, mock, when } from 'doublecast';"}
interface User { id: number; name: string }
interface Api<T> {
${lines(MEMBERS, (index) => `member${index}${kindOf(index).signature};`)}
}
declare const ann: User;
const api = mock<Api<User>>();
${lines(USES, use)}
// @ts-expect-error
${isBaseline ? "api.member0('one');" : STYLES[style]('member0(1)', "'no user'")}
`;
}
