// Values of real packages, each made twice alike and once otherwise. Nothing here opens a connection.
const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { DeleteObjectCommand, GetObjectCommand } = require('@aws-sdk/client-s3');
const Big = require('big.js');
const { ObjectId } = require('bson');
const dayjs = require('dayjs');
const Decimal = require('decimal.js');
const { captor, configure, like, mockFn, never, scope, verify, verifyAll } = require('doublecast');
const Immutable = require('immutable');
const { DateTime, Duration } = require('luxon');
const moment = require('moment');
const mongoose = require('mongoose');
const { Temporal } = require('temporal-polyfill');

const hex = (n) => String(n).padStart(24, '0');
const User = mongoose.model('User', new mongoose.Schema({ name: String, tags: [String], home: { city: String } }));
const Point = Immutable.Record({ x: 0 });

const VALUES = {
  Decimal: (n) => new Decimal(n).div(3),
  Big: (n) => new Big(n),
  dayjs: (n) => dayjs(n),
  moment: (n) => moment(n),
  'luxon DateTime': (n) => DateTime.fromMillis(n),
  'luxon Duration': (n) => Duration.fromMillis(n),
  Temporal: (n) => Temporal.PlainDate.from({ year: 2020, month: 1, day: n }),
  ObjectId: (n) => new ObjectId(hex(n)),
  'Immutable List': (n) => Immutable.List([0, n]),
  'Immutable Map': (n) => Immutable.Map({ a: 0, b: n }),
  'Immutable Set': (n) => Immutable.Set([0, n]),
  'Immutable Record': (n) => Point({ x: n }),
  'a mongoose document, by its id': (n) => new User({ _id: hex(n), name: 'a' }),
  'a mongoose document, by a field': (n) => new User({ _id: hex(0), name: `${n}` }),
  'a mongoose document, by a list': (n) => new User({ _id: hex(0), tags: [`${n}`], home: { city: 'Oslo' } }),
};

function called(value, options) {
  const fn = mockFn(options);
  fn(value);
  return fn;
}

const FAILS = { name: 'VerificationError' };
const IS_REFUSED = { name: 'MisuseError', message: /cannot be compared[\s\S]*like\(/ };
const scoped = (title, work) => test(title, () => scope(work));

for (const equality of ['default', 'strict']) {
  for (const snapshotArguments of [false, true]) {
    describe(`${equality} equality${snapshotArguments ? ', with snapshots' : ''}`, () => {
      for (const [name, make] of Object.entries(VALUES)) {
        scoped(name, () => {
          configure({ equality, snapshotArguments });
          const fn = called({ value: make(1) });
          for (const wanted of [(value) => ({ value }), (value) => like({ value })]) {
            verify(fn)(wanted(make(1)));
            verifyAll(() => fn(wanted(make(1))));
            verify(fn, never())(wanted(make(2)));
            assert.throws(() => verify(fn)(wanted(make(2))), FAILS);
          }
        });
      }
    });
  }
}

scoped('an AWS command is matched by like(), and refused as a literal in never()', () => {
  const input = (Key) => ({ Bucket: 'b', Key });
  const send = called(new DeleteObjectCommand(input('k')));
  verify(send)(like(new DeleteObjectCommand(input('k'))));
  verify(send, never())(like(new GetObjectCommand(input('k'))));
  verify(send, never())(new DeleteObjectCommand(input('other')));
  assert.throws(() => verify(send, never())(new DeleteObjectCommand(input('k'))), IS_REFUSED);
  send(new GetObjectCommand(input('g')));
  const get = captor(GetObjectCommand);
  verify(send)(get.capture());
  assert.equal(get.value.input.Key, 'g');
});

scoped('never() refuses values that a user would call equal, and their own library does not', () => {
  assert.throws(() => verify(called(moment(new Date(5))), never())(moment(5)), IS_REFUSED);
  assert.throws(() => verify(called(Immutable.List([{ a: 1 }])), never())(Immutable.List([{ a: 1 }])), IS_REFUSED);
  const days = (count) => Temporal.Duration.from({ days: count });
  assert.throws(() => verify(called(days(1)), never())(days(1)), IS_REFUSED);
  verify(called(days(1)), never())(days(2));
  verify(called(Immutable.List([{ a: 1 }])), never())(Immutable.List([{ a: 2 }]));
});

scoped('a snapshot keeps a mongoose document and a moment as they were', () => {
  const [user, day] = [new User({ _id: hex(0), name: 'a', tags: ['x'] }), moment(5)];
  const save = called({ user, day }, { snapshotArguments: true });
  user.name = 'b';
  user.tags.push('y');
  day.add(1, 'day');
  verify(save)({ user: new User({ _id: hex(0), name: 'a', tags: ['x'] }), day: moment(5) });
  verify(save)(like({ user: { name: 'a', tags: ['x'] } }));
});

scoped('a mongoose query is not changed by being compared', () => {
  const [wanted, actual] = [User.where('name'), User.where('tags')];
  assert.throws(() => verify(called(actual))(wanted), FAILS);
  assert.deepEqual([wanted.getFilter(), actual.getFilter()], [{}, {}]);
});
