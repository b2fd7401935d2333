// Runs that version 2 records in another way. recordings/old-rules holds them as release 0.1.0 wrote them. Neither may change.
import { stat } from 'node:fs/promises';

class Money {
  #cents = 5;
  toString() {
    return String(this.#cents);
  }
}

class Command {
  middlewareStack = {};
  input = { Key: 'a' };
  resolveMiddleware(config) {
    return config.region;
  }
}

class Users {
  find(id) {
    return { id };
  }
}

export const world = () => ({
  db: new (class Db {
    users = new Users();
    config = { region: 'north', password: 'hunter2' };
    put() {}
    send(command) {
      return command.resolveMiddleware(this.config);
    }
    download() {
      return new Response('text').body;
    }
  })(),
});

export const options = { redact: ['token'] };

/** Each gives a value that the test checks. `token` differs between the recording and the replay. */
export const CASES: Record<string, [work: (world, token: string) => unknown, expected: unknown]> = {
  parts: [({ db }) => [db.users.find(1), db.config.region], [{ id: 1 }, 'north']],
  command: [({ db }) => db.send(new Command()), 'north'],
  'private state': [({ db }) => db.put(new Money()), undefined],
  'headers, forms and blobs': [
    ({ db }) => db.put(new Headers({ token: 'abc' }), new FormData(), new Blob(['a'])),
    undefined,
  ],
  'a name inside a text': [
    ({ db }) => db.put('/a?token=abcdef', '{"token":"abcdef"}', ['--token', 'abcdef']),
    undefined,
  ],
  'any text for a secret': [({ db }, token) => db.put({ token: 'first' }, `Bearer ${token}`), undefined],
  'a web stream': [async ({ db }) => (await db.download().getReader().read()).value.length, 4],
  'a call behind I/O': [
    ({ db }) =>
      void stat(__filename)
        .then(() => db.put())
        .catch(() => {}),
    undefined,
  ],
};
