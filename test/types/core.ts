// Never run. Each line after @ts-expect-error must fail to compile, and all others must compile.
import {
  allOf,
  answers,
  any,
  anyArgs,
  anyBoolean,
  anyFunction,
  anyNumber,
  anyOf,
  anyString,
  argsThat,
  argThat,
  arrayContaining,
  captor,
  closeTo,
  contains,
  doAnswer,
  doCallRealMethod,
  doNothing,
  doReject,
  doResolve,
  doReturn,
  doThrow,
  eachArg,
  eq,
  gt,
  inOrder,
  lenient,
  mock,
  mockConstruction,
  mockFn,
  mockStatic,
  not,
  notNull,
  objectContaining,
  optional,
  same,
  scope,
  spy,
  spyConstruction,
  startsWith,
  tested,
  times,
  verify,
  verifyCalled,
  verifyNew,
  when,
  whenCalled,
} from 'doublecast';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<Actual>(value: Actual): {
  is<Wanted>(...proof: Same<Actual, Wanted> extends true ? [] : [never]): void;
};

interface User {
  id: number;
  name: string;
  role: 'admin' | 'guest';
  tags: string[];
}
interface Tree {
  parent: Tree;
  children(): Tree[];
}
declare class Repo {
  protected hidden: number;
  constructor(url: string, retries?: number);
  size: number;
  find(id: number): User | undefined;
  load(id: number): Promise<User>;
  flush(): Promise<void>;
  save(user: User, overwrite?: boolean): void;
  byRole(role: User['role']): User[];
  tagged(tags: readonly string[], since: Date | null): number;
  parse(text: string): string;
  parse(code: number): number;
  first<T>(items: T[]): T;
  publish(target: string, ...parameters: number[]): void;
  each(visit: (user: User) => boolean): void;
  comparator(): () => number;
  loose(): any;
  onClose?(): string;
  static open(url: string): Repo;
}
declare abstract class Shape {
  abstract area(): number;
}
declare class Singleton {
  private constructor();
  value(): string;
}
declare class Box<T> {
  get(): T;
}
declare class Service {
  constructor(repo: Repo, notify: (text: string) => void);
}
declare const ann: User;

// Doubles have the type itself, private members included.
const repo = mock(Repo);
typeOf(repo).is<Repo>();
typeOf(mock(Shape)).is<Shape>();
typeOf(mock(Singleton)).is<Singleton>();
typeOf(mock<Box<string>>(Box).get()).is<string>();
typeOf(mock<Tree>({ answer: answers.deep }).parent.parent.children()).is<Tree[]>();
typeOf(mock(Date)).is<Date>();
typeOf(spy(ann)).is<User>();
typeOf(mockFn<(n: number) => string>()(1)).is<string>();
typeOf(tested(Service).dependencies[0]).is<Repo>();
typeOf(scope(async () => 1)).is<Promise<number>>();
new Service(mock(), mockFn());
tested(Service, [undefined, () => {}]);
mock(Repo, { props: { size: 0 }, constructorArgs: ['url'] });
mock(Date, { constructorArgs: [0] });
mock(Singleton, { constructorArgs: [] });
// @ts-expect-error a prop of the wrong type
mock(Repo, { props: { size: 'big' } });
// @ts-expect-error a prop that the type lacks
mock<User>({ props: { age: 1 } });
// @ts-expect-error wrong constructor arguments
mock(Repo, { constructorArgs: [1] });
// @ts-expect-error an unknown option
mock(Repo, { strict: true });
// @ts-expect-error an override of the wrong type
tested(Service, ['repo']);
// @ts-expect-error a member that the type lacks
repo.typo();

// The call written picks the overload and the generic.
when(repo.find(1)).thenReturn(ann, undefined).thenThrow(new Error());
when(repo.parse('a')).thenReturn('b');
when(repo.parse(anyNumber())).thenReturn(2);
when(repo.parse(anyString())).thenReturn('b');
when(repo.first(['a'])).thenReturn('b');
when(() => repo.load(1))
  .thenResolve(ann)
  .thenReject(new Error());
when(repo.flush()).thenResolve().thenReject(new Error());
when(repo.save(ann)).thenReturn().thenCallRealMethod();
when(repo.size).thenReturn(1);
when(() => repo.comparator()).thenReturn(() => 1);
when(repo.loose()).thenReturn(1).thenResolve('a').thenReject(1);
when(repo.find(any())).thenCall((id: number) => ({ ...ann, id }));
when(repo.byRole('admin')).thenReturn([{ id: 1, name: 'a', role: 'guest', tags: [] }]);
when(mock<{ ok(): boolean }>().ok()).thenReturn(true, false);
lenient(when(repo.find(1)).thenReturn(ann)).thenReturn(undefined);
whenCalled(repo.find).thenCall((id) => {
  typeOf(id).is<number>();
  return ann;
});
whenCalled(repo.find).thenAnswer((invocation) => invocation.callRealMethod(invocation.args[0] + 1));
// @ts-expect-error a wrong return value
when(repo.find(1)).thenReturn('ann');
// @ts-expect-error a wrong later return value
when(() => repo.find(1)).thenReturn(ann, 1);
// @ts-expect-error no return value
when(repo.parse('a')).thenReturn();
// @ts-expect-error the return value of the other overload
when(repo.parse('a')).thenReturn(1);
// @ts-expect-error the return value of another instantiation
when(repo.first([1])).thenReturn('a');
// @ts-expect-error a wrong argument
when(repo.find('1'));
// @ts-expect-error a wrong resolution
when(repo.load(1)).thenResolve('ann');
// @ts-expect-error a value where a promise is due
when(repo.load(1)).thenReturn(ann);
// @ts-expect-error a resolution where no promise is due
when(repo.find(1)).thenResolve(ann);
// @ts-expect-error a rejection where no promise is due
when(repo.find(1)).thenReject(new Error());
// @ts-expect-error a wrong result of an answer
when(repo.find(1)).thenAnswer(() => 1);
// @ts-expect-error a wrong parameter of an answer
whenCalled(repo.find).thenCall((id: string) => ({ ...ann, name: id }));

// The do-family checks the answer against the method.
doReturn(ann).doThrow(new Error()).doReturn(undefined).when(repo).find(1);
doReturn([{ id: 1, name: 'a', role: 'guest', tags: [] }])
  .when(repo)
  .byRole(any());
doReturn('a').when(repo).parse('a');
doReturn(1).when(repo).first([1]);
doReturn('a').when(repo).onClose();
doReturn('a').when(mockFn<(n: number) => string>())(1);
doResolve(ann).when(repo).load(1);
doResolve().when(repo).flush();
doReject(new Error()).when(repo).load(1);
doAnswer(() => {})
  .when(repo)
  .save(ann);
doNothing().when(repo).save(ann);
doThrow(new Error()).when(Repo).open('url');
doCallRealMethod().when(repo).find(1);
// @ts-expect-error a wrong return value
doReturn('ann').when(repo).find(1);
// @ts-expect-error a wrong later return value
doReturn(ann).doReturn(1).when(repo).find(1);
// @ts-expect-error a resolution where no promise is due
doResolve(ann).when(repo).find(1);
// @ts-expect-error a wrong return value of a function
doReturn(1).when(mockFn<() => string>())();
// @ts-expect-error a wrong argument
doReturn(ann).when(repo).find('1');

// Matchers take the type of the parameter that they stand in.
verify(repo).save(
  argThat((user) => user.name === 'a'),
  optional(anyBoolean()),
);
verify(repo).save({ id: gt(0), name: startsWith('A'), role: anyOf('admin', 'guest'), tags: contains('new') });
verify(repo).save(objectContaining({ role: 'admin', tags: arrayContaining(['a']) }));
verify(repo).save(allOf(notNull(), not(same(ann)), eq(ann)));
verify(repo).byRole(anyString());
verify(repo).find(allOf(gt(0), closeTo(1), any(Number)));
verify(repo).tagged(arrayContaining([anyString()]), anyOf(null, gt(new Date()), any(Date)));
verify(repo).each(anyFunction());
verify(repo).publish('a', ...anyArgs());
verify(repo).publish('a', ...eachArg(gt(0)), 1);
verify(repo).publish('a', ...eachArg(any()));
verify(repo).publish('a', ...argsThat((tail) => tail[0] > 1));
verify(repo).publish(captor<string>().capture(), ...captor<number[]>().captureAll());
typeOf(captor<User>().values).is<User[]>();
// @ts-expect-error a matcher of the wrong type
verify(repo).find(anyString());
// @ts-expect-error a matcher of the wrong type
verify(repo).save(anyNumber());
// @ts-expect-error a matcher of the wrong type
verify(repo).find(startsWith('1'));
// @ts-expect-error a matcher of the wrong type
verify(repo).find(anyFunction());
// @ts-expect-error a matcher of the wrong class
verify(repo).save(any(Date));
// @ts-expect-error a wrong operand
verify(repo).find(eq('1'));
// @ts-expect-error a wrong operand
verify(repo).find(not('1'));
// @ts-expect-error a wrong operand
verify(repo).byRole(anyOf('admin', 'root'));
// @ts-expect-error a wrong operand
verify(repo).tagged(contains(1), null);
// @ts-expect-error a wrong nested matcher
verify(repo).save(objectContaining({ id: anyString() }));
// @ts-expect-error a property that the parameter lacks
verify(repo).save(objectContaining({ age: 1 }));
// @ts-expect-error a predicate of the wrong type
verify(repo).save(argThat((user) => user.age > 1));
// @ts-expect-error a captor of the wrong type
verify(repo).find(captor<string>().capture());
// @ts-expect-error varargs of the wrong type
verify(repo).publish('a', ...eachArg(anyString()));
// @ts-expect-error varargs of the wrong type
verify(repo).publish('a', ...argsThat<string>(() => true));
// @ts-expect-error a missing argument
verify(repo).find();
// @ts-expect-error a number for a mode
verify(repo, 2);
// @ts-expect-error a member that the type lacks
inOrder(repo).verify(repo, times(1)).typo();
// @ts-expect-error no method
verifyCalled(repo);

// Constructions and statics.
const repos = mockConstruction(Repo, {
  onConstruct(instance, { args, index }) {
    typeOf(instance).is<Repo>();
    typeOf([args[0], index] as const).is<readonly [string, number]>();
  },
});
typeOf(repos.instances[0]).is<Repo>();
typeOf(spyConstruction(globalThis, 'Date').anyInstance).is<Date>();
typeOf(mockConstruction(Singleton).anyInstance).is<Singleton>();
when(() => new Repo(any())).thenReturn(repo);
verifyNew(Repo, times(1))('url', anyNumber());
verifyNew(Date)();
verifyNew(Date)(0);
verifyNew(Date)(2020, 1);
verify(Repo).open(any());
{
  using _statics = mockStatic(Repo);
  using _scope = scope();
}
// @ts-expect-error wrong constructor arguments
verifyNew(Repo)(1);
// @ts-expect-error wrong constructor arguments, for every overload
verifyNew(Date)(true);
// @ts-expect-error a name that the holder lacks
mockConstruction(globalThis, 'Dat');
// @ts-expect-error an answer that is no instance
when(() => new Repo('url')).thenReturn(ann);
