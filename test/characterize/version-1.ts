// The run that recordings/version-1-*.json holds. Neither may ever change: every later release must replay the one by the other.
import { EventEmitter } from 'node:events';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';

export class NotFound extends Error {}
class Row {
  id = 1;
}

class Visitor {
  see(item) {
    return `saw ${item}`;
  }
}

export const values = () => ({
  primitives: [undefined, null, true, 1.5, NaN, -0, -Infinity, 2n ** 64n, Symbol.for('tag'), Symbol.iterator],
  texts: ['é\u2028', `${'a long line\n'.repeat(8)}\${home}`, join(__dirname, 'a'), join(tmpdir(), 'b'), homedir()],
  keys: { $gt: 1, [Symbol.for('key')]: 2, [join(__dirname, 'c')]: 3, ['__proto__']: 4 },
  sparse: Object.assign(new Array(2), { 1: 'b', extra: true }),
  collections: new Map([[new Date(0), new Set([/a/gi])]]),
  bytes: [Buffer.from('text'), Buffer.from([0, 255]), new Float32Array([0.5]), new ArrayBuffer(1)],
  others: [new URL('https://example.test/'), new URLSearchParams('a=1'), Object(1), Object.create(null)],
  error: Object.assign(new TypeError('outer', { cause: new Error('inner') }), { code: 'E_OUTER' }),
});

class Cursor extends EventEmitter {
  table = 'orders';
  position = 0;
  next() {
    this.position++;
    setTimeout(() => this.emit('row', new Row()) && this.emit('end'), 1);
  }
  close() {}
}

export const world = () => {
  const db = {
    Cursor,
    values,
    hosts: ['a'],
    login: () => ({ token: 'secret-token' }),
    send: (_header) => () => 'cancelled',
    save(order) {
      order.id = 7;
      order.tags.add('saved');
      delete order.draft;
      return order;
    },
    async transaction(work) {
      await null;
      await null;
      return work.call({ depth: 1 });
    },
    visit: (visitor) => visitor.see('a'),
    subscribe: (target, listener) => void target.addEventListener('ping', () => listener()),
    find: () => new Promise((_resolve, reject) => setTimeout(reject, 1, new NotFound('no such order'))),
    drop() {
      throw new RangeError('locked');
    },
  };
  return { db };
};

export async function work({ db }, onValues = (_values) => {}) {
  onValues(db.values());
  const seen = [db.send(`Bearer ${db.login().token}`)()];

  const order: any = { draft: true, tags: new Set() };
  order.self = order;
  seen.push(db.save(order) === order, order.id, [...order.tags], 'draft' in order);
  seen.push(
    await db.transaction(async function () {
      return this.depth;
    }),
  );
  seen.push(db.visit(new Visitor()));

  const target = new EventTarget();
  db.subscribe(target, () => void seen.push('ping'));
  target.dispatchEvent(new Event('ping'));

  const cursor = new db.Cursor();
  await new Promise((resolve) =>
    cursor
      .on('row', (row) => seen.push(row.id))
      .on('end', resolve)
      .next(),
  );
  cursor.limit = 5;
  seen.push(cursor.table, cursor.position, typeof cursor.close, 'limit' in cursor, delete cursor.limit);
  seen.push(Object.keys(cursor).includes('table'));

  await new Promise((resolve) => setTimeout(resolve, 1));
  seen.push(await db.find().catch((error) => error instanceof NotFound));
  db.hosts.push('b');
  try {
    db.drop();
  } catch (error) {
    seen.push(String(error));
  }
  return { seen, cursor };
}

export const options = { redact: ['token'] };
