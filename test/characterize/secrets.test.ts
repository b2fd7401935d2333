import { expect } from 'chai';
import { departs, studio } from './support';

const taking = () => ({ sink: { put() {}, setHeader() {} } });
const redact = ['authorization', 'password', 'set-cookie'];
const form = (password) => {
  const data = new FormData();
  data.set('password', password);
  return data;
};
const post = (init) => new Request('http://127.0.0.1/', { method: 'POST', ...init });

/** Values with a secret in them, and beside it a text that must still be compared. */
const CARRIERS = {
  Headers: (secret, other) => new Headers({ authorization: secret, other }),
  'a Request': (secret, other) => post({ headers: { authorization: secret }, body: other }),
  'a JSON body': (password, other) => post({ body: JSON.stringify({ password, other }) }),
  'a multipart body': (secret, other) => post({ body: form(secret), headers: { other } }),
  FormData: (secret, other) => [form(secret), other],
  URLSearchParams: (password, other) => new URLSearchParams({ password, other }),
  'the password of a URL': (secret, other) => new URL(`postgres://ann:${secret}@127.0.0.1/${other}`),
  'a query string': (secret, other) => `/login?user%5Bpassword%5D=${secret}&next=${other}`,
  'a connection string': (secret, other) => `Server=a;Password=${secret};Database=${other}`,
  SQL: (secret, other) => `UPDATE users SET password = '${secret}' WHERE name = '${other}'`,
  'indented JSON': (Password, other) => JSON.stringify({ list: [{ Password }], other }, null, 2),
  'an object in JSON': (secret, other) => JSON.stringify({ password: { old: [secret], at: {} }, other }),
  'JSON in JSON': (password, other) => JSON.stringify({ message: JSON.stringify({ password, other }) }),
  'a URL in JSON': (secret, other) => JSON.stringify({ url: `/a?password=${secret}`, other }),
  'JSON in bytes': (password, other) => Buffer.from(JSON.stringify({ password, other })),
  'a command line': (secret, other) => [`mysql --password=${secret}`, '--password', secret, other],
  XML: (secret, other) => `<Login><Password>${secret}</Password><Name>${other}</Name></Login>`,
  'header lines': (secret, other) => `GET / HTTP/1.1\r\nAuthorization: Bearer ${secret}\r\nHost: ${other}\r\n\r\n`,
  'a list of entries': (secret, other) => ({
    headers: [
      ['Authorization', secret],
      ['other', other],
    ],
  }),
  'raw headers': (secret, other) => ({ rawHeaders: ['other', other, 'Authorization', secret] }),
};

describe('secrets in a recording', () => {
  const { run, record, replay, twice, text, notices } = studio();

  for (const [what, carry] of Object.entries(CARRIERS)) {
    it(`are redacted in ${what}`, async () => {
      const work =
        (secret, other) =>
        ({ sink }) =>
          sink.put(carry(secret, other));
      await record(taking, work('hunter2', 'one'), { redact });
      expect(text()).to.not.include('hunter2');
      await replay(work('x', 'one'), { redact });
      await departs(replay(work('hunter2', 'two'), { redact }), 'an argument differs');
      expect(await notices()).to.equal('');
    });

    it(`are reported in ${what} when they are not redacted`, async () => {
      await record(
        taking,
        ({ sink }) => sink.put(carry(what === 'an object in JSON' ? '?password=a' : 'hunter2', 'one')),
        { redact: ['pin'] },
      );
      expect(await notices())
        .to.match(/add \{ redact: \['pin', '(password|authorization)'\] \}/i)
        .and.not.include('hunter2');
    });
  }

  it('are redacted in a form that also holds binary data and JSON', async () => {
    await twice(
      taking,
      ({ sink }) => {
        const body = form('hunter2');
        body.set('file', new Blob([Buffer.from([0, 255]), '{"a": 1}']));
        sink.put(post({ body }));
      },
      { redact },
    );
    const bytes = Buffer.from(JSON.parse(text()).steps[0].args[0]['$.body'].$base64.join(''), 'base64');
    expect(String(bytes)).to.include('"password"\r\n\r\nREDACTED').and.not.include('hunter2');
  });

  it('are redacted in a header that is set by name', async () => {
    await twice(taking, ({ sink }) => sink.setHeader('Authorization', 'hunter2'), { redact });
    expect(text()).to.include('["Authorization", { "$redacted": true }]');
  });

  const READERS = {
    get: ({ headers }) => headers.get('Authorization'),
    getSetCookie: ({ headers }) => headers.getSetCookie(),
    iteration: ({ headers }) => Object.fromEntries(headers),
    forEach: ({ headers }) => headers.forEach(() => {}),
    text: async (response) => JSON.parse(await response.text()).password,
  };
  for (const [how, read] of Object.entries(READERS)) {
    it(`are redacted in a Response that is read by ${how}`, async () => {
      const headers = { authorization: 'hunter2', 'set-cookie': 'id=hunter2' };
      const world = () => ({ api: { get: async () => Response.json({ password: 'hunter2' }, { headers }) } });
      await twice(world, async ({ api }) => read(await api.get()), { redact });
      expect(text()).to.not.include('hunter2');
    });
  }

  it('are redacted in what a promise gives for their name', async () => {
    const world = () => ({ vault: { get: async (_name) => 'hunter2' } });
    expect(await twice(world, ({ vault }) => vault.get('password'), { redact })).to.eql(['hunter2', 'REDACTED']);
    expect(text()).to.not.include('hunter2');
  });

  it('leave JSON that can still be parsed', async () => {
    const world = () => ({ api: { get: () => '{"password": 1234, "a": "say \\"hi\\"", "n": [1]}' } });
    const [, replayed] = await twice(world, ({ api }) => JSON.parse(api.get()), { redact });
    expect(replayed).to.eql({ password: 'REDACTED', a: 'say "hi"', n: [1] });
  });

  it('do not include the placeholders of SQL, or the names in a list of columns', async () => {
    await record(taking, ({ sink }) => sink.put('SET password=$1', ['password', 'email']), { redact });
    expect(text()).to.not.match(/redacted/i);
  });

  it('get no notice for names that only sound like it, or values that are no text', async () => {
    await record(taking, ({ sink }) => sink.put({ token_type: 'Bearer', maxTokens: 5, token: 5, password: '' }));
    expect(await notices()).to.equal('');
  });

  describe('that are cut out of a text', () => {
    const work =
      (text, password) =>
      ({ sink }) => [sink.put(text), sink.put({ password })];

    it('match what this run redacts, even where it does so later', async () => {
      await record(taking, work('/u?t=abc123', 'abc123'), { redact });
      await replay(work('/u?t=x%20y', 'x y'), { redact });
      await replay(work('/u?t=undefined', undefined), { redact });
    });

    it('are found in Base64 and in keys, and from bytes and maps', async () => {
      const forms =
        (secret) =>
        ({ sink }) =>
          sink.put({ password: [Buffer.from(secret), new Map([[1, `${secret.toUpperCase()}`]])] }, btoa(secret), {
            [secret]: secret.toUpperCase(),
          });
      await record(taking, forms('hunter2-long'), { redact });
      expect(text())
        .to.not.match(/hunter2/i)
        .and.not.include(btoa('hunter2-long'));
      await replay(forms('another-one'), { redact });
    });

    it('get a notice where they cannot be cut out', async () => {
      await record(taking, work([Buffer.from('\0hunter2'), /hunter2/], 'hunter2'), { redact });
      expect(await notices()).to.include('cannot be cut out:\n  binary data\n  a regular expression\n');
    });

    it('match no other text', async () => {
      await record(taking, work('/u?t=abc123', 'abc123'), { redact });
      for (const changed of ['/u?t=abc123&admin=1', '/u?t=xyz789', '/u?t=']) {
        await departs(replay(work(changed, 'abc123'), { redact }), 'step 1: an argument differs');
        await departs(run(taking(), work(changed, 'abc123'), { redact, live: true }), 'step 1: an argument differs');
      }
    });

    it('match any text, with a notice, if only an answer shows them to be secret', async () => {
      const world = () => ({ api: { login: (password) => ({ password }) } });
      await twice(world, ({ api }) => void api.login('hunter2'), { redact });
      expect(text()).to.not.include('hunter2');
      expect(await notices()).to.include('will accept any text in their place:\n  result.password');
    });
  });
});
