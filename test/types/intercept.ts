// Compiled, never run. Each `@ts-expect-error` is itself an error if the line below it compiles.

import { anyString } from 'doublecast';
import {
  after,
  annotate,
  annotation,
  before,
  type Call,
  delegateTo,
  fixedValue,
  type Interceptor,
  intercept,
  isAnnotatedWith,
  isDeclaredBy,
  isGetter,
  isMethod,
  isSetter,
  isStatic,
  named,
  newProxy,
  type Selector,
  takesArguments,
  unwrap,
} from 'doublecast/intercept';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Wanted>(): <Actual>(
  value: Actual,
  ...mismatch: Same<Actual, Wanted> extends true ? [] : [never]
) => Actual;
// @ts-expect-error: the check itself can fail
is<string>()(1 as any);

const Traced = annotation('Traced');
const Retry = annotation<number>('Retry');
const Timed = annotation<string | undefined>('Timed');

declare const KEY: unique symbol;
declare class Account {
  private constructor();
  static open(owner: string): Account;
  dirty: boolean;
  get balance(): number;
  set balance(value: number);
  deposit(amount: number, note?: string): number;
  close(): void;
  load(): Promise<string>;
  find(id: number): string;
  find(name: string, limit: number): string[];
  [KEY](): boolean;
  private audit;
}
declare const account: Account;

// A member that is selected by name has its own types.
intercept(Account, named('deposit'), (call) => {
  is<Account>()(call.self);
  is<'deposit'>()(call.member);
  is<number>()(call.args[0]);
  return is<number>()(call.proceed(1, 'gift'));
});
intercept(account, named('deposit').and(takesArguments(1, anyString())), (call) => is<number>()(call.proceed()));
intercept(Account, named('open'), (call) => is<typeof Account>()(call.self).open(is<string>()(call.args[0])));
intercept(Account, named(KEY), (call) => is<boolean>()(call.proceed()));
intercept(Account, named('load'), async (call) => is<string>()(await call.proceed()));
intercept(Account, named('find'), (call) => is<string | string[]>()(call.proceed('ann', 1)));
intercept(Account, named('balance').and(isGetter()), (call) => is<number>()(call.proceed()));
intercept(Account, isSetter().and(named('balance')), (call) => call.proceed(is<number>()(call.args[0])));
intercept(Account, named('close').or(named('deposit')), (call) => call.proceed());
intercept(Map, named('get'), (call) => call.self.size);
intercept(Math, named('random'), fixedValue(0.5));
intercept(Date, named('now'), fixedValue(0));
// @ts-expect-error: no such member
intercept(Account, named('depsoit'), (call) => call.proceed());
// @ts-expect-error: one of the two is no member
intercept(Account, named('deposit').or(named('clsoe')), (call) => call.proceed());
// @ts-expect-error: an instance has no statics
intercept(account, named('open'), (call) => call.proceed());
// @ts-expect-error: wrong result
intercept(Account, named('deposit'), () => 'ten');
// @ts-expect-error: no result
intercept(Account, named('deposit'), (call) => void call.proceed());
// @ts-expect-error: wrong argument
intercept(Account, named('deposit'), (call) => call.proceed('ten'));
// @ts-expect-error: wrong result in the second interceptor
intercept(Account, named('deposit'), fixedValue(1), () => 'ten');
// @ts-expect-error: no interceptor
intercept(Account, isMethod());
// @ts-expect-error: a name is no selector
intercept(Account, 'deposit', fixedValue(1));

// Other selectors know the receiver only.
intercept(Account, isSetter().or(named(/^set/)), (call) => is<unknown>()(call.proceed(is<Account>()(call.self).dirty)));
intercept(Account, isStatic(), (call) => is<typeof Account>()(call.self));
intercept(Account, isDeclaredBy(Account).and(isAnnotatedWith(Retry)).negate(), fixedValue(1));
intercept(Account, named('#secret'), (call) => is<unknown[]>()(call.args));
intercept(Account, named<string>('audit'), (call) => is<Account>()(call.self));
intercept({} as any, named('anything'), (call) => call.proceed(1));
// @ts-expect-error: no such field
intercept(Account, isSetter(), (call) => call.self.clean);

// Interceptors and selectors that are written once serve any member.
const log: Interceptor = (call) => call.proceed();
const note = (call: Call) => call.proceed();
const saving: Selector = named('save');
const counted = before((call) => call.args.length);
const noted = after((call, result) => [call.member, result]);
intercept(Account, named('deposit'), log, note, counted, noted);
intercept(Account, saving, log, note, counted, noted, delegateTo({ save() {} }));
newProxy<Account>(log, { target: account });
newProxy(counted, { target: account });
declare const forDates: Interceptor<Date>;
// @ts-expect-error: it is for another class
intercept(Account, isMethod(), forDates);

// Ready interceptors take their types from where they stand.
intercept(
  Account,
  named('load'),
  before((call) => is<Account>()(call.self)),
  after((_call, result) => is<string>()(result)),
  fixedValue(Promise.resolve('x')),
);
intercept(Account, named('deposit'), delegateTo({ deposit: (amount: number) => amount }));
intercept(
  Account,
  named('deposit'),
  delegateTo((amount) => is<number>()(amount)),
);
intercept(Account, named('deposit'), delegateTo(account));
intercept(Account, isMethod(), delegateTo(new Date()));
// @ts-expect-error: wrong value
intercept(Account, named('deposit'), fixedValue('ten'));
// @ts-expect-error: the delegate lacks the member
intercept(Account, named('deposit'), delegateTo({ close() {} }));
// @ts-expect-error: the delegate's member has another type
intercept(Account, named('deposit'), delegateTo({ deposit: () => 'ten' }));
const spell = () => 'ten';
// @ts-expect-error: the function has another type
intercept(Account, named('deposit'), delegateTo(spell));

export class Client {
  @Traced @Retry(3) @Timed get() {}
  @Traced() @Timed('slow') static connect() {}
  @Traced get status() {
    return 200;
  }
  // @ts-expect-error: it needs a value
  @Retry put() {}
  // @ts-expect-error: wrong value
  @Retry('3') post() {}
  // @ts-expect-error: a field is no member
  @Traced handler = () => {};
}
annotate(Account, 'deposit', Traced);
annotate(Account, '#secret', Retry, 3);
// @ts-expect-error: it needs a value
annotate(Account, 'deposit', Retry);
// @ts-expect-error: wrong value
annotate(Account, 'deposit', Retry, '3');
// @ts-expect-error: no such member
annotate(Account, 'depsoit', Traced);
intercept(Account, isMethod(), (call) => {
  is<number | undefined>()(call.annotation(Retry));
  is<true | undefined>()(call.annotation(Traced));
  is<string | true | undefined>()(call.annotation(Timed));
});

interface Api {
  find(id: number): string;
  count(): number;
}
const api = is<Api>()(newProxy<Api>((call) => is<'find' | 'count'>()(call.member)));
is<Api>()(unwrap(api));
is<Account>()(newProxy((call) => is<Account>()(call.self), { type: Account }));
is<Account>()(newProxy((call) => call.proceed(), { target: account }));
// @ts-expect-error: no such method
api.remove();
// @ts-expect-error: the target is of another type
newProxy<Api>(log, { target: account });
