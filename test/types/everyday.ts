import { answers, configure, mock, mockStatic, partial, type Settings, tested, whenAwaited } from '../../src';

interface Result {
  rows: { id: number; name: string }[];
  at: Date;
  next(): Result;
}
export const result: Result = partial<Result>({ rows: [{ id: 1 }] });
export const inferred: Result = partial({ rows: [] });
// @ts-expect-error a value of the wrong type, at depth
partial<Result>({ rows: [{ id: '1' }] });
// @ts-expect-error a key that the type lacks
partial<Result>({ row: [] });

const query = mock<PromiseLike<string[]>>();
whenAwaited(query).thenResolve(['ann']);
// @ts-expect-error it settles with strings
whenAwaited(query).thenResolve([1]);

export const called: number = mock<{ (url: string): number; get(): void }>({ callable: true })('a');
mockStatic({ charges: { create() {} } }, { deep: true });

configure({ answer: answers.deep });
// @ts-expect-error an answer is a function
configure({ answer: 'deep' });
export const settings: Settings = { strictness: 'lenient', locations: true, snapshotArguments: false };

class Service {
  clock = new Date();
  protected repo = { find: () => 1 };
}
const { fields } = tested(Service, [], { fields: ['clock', 'repo'] });
export const time: number = fields.clock.getTime() + fields.repo.find();
// @ts-expect-error it was not named
fields.other;
// @ts-expect-error the field holds a date
tested(Service, [], { fields: { clock: 1 } });
