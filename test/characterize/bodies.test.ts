import { once } from 'node:events';
import { createServer } from 'node:http';
import { PassThrough, Readable } from 'node:stream';
import { json, text as textOf } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { departs, refused, studio } from './support';

const taking = () => ({ sink: { put() {} } });
const webStream = (...chunks) => (ReadableStream as any).from(chunks.map((chunk) => Buffer.from(chunk)));
const formWith = (value) => {
  const form = new FormData();
  form.set('file', value);
  return form;
};
const post = (body, url = 'http://127.0.0.1/') => new Request(url, { method: 'POST', body, duplex: 'half' } as any);

/** How to make each kind of value with a text in it, and how to read that text. */
const KINDS: Record<string, [(text: string) => unknown, (value) => Promise<string>]> = {
  Response: [(text) => new Response(text), (value) => value.text()],
  'Response with a stream': [(text) => new Response(webStream(text)), (value) => value.text()],
  Request: [post, (value) => value.text()],
  'Request with a form': [
    (text) => post(formWith(new Blob([text]))),
    async (value) => (await value.formData()).get('file').text(),
  ],
  Blob: [(text) => new Blob([text]), (value) => value.text()],
  File: [(text) => new File([text], 'a.txt'), (value) => value.text()],
  'FormData with a Blob': [(text) => formWith(new Blob([text])), (value) => value.get('file').text()],
  'web stream': [webStream, (value) => new Response(value).text()],
  'web stream, iterated': [webStream, textOf],
  'stream of Node': [(text) => Readable.from(Buffer.from(text)), textOf],
  'stream of objects': [(text) => Readable.from([{ text }]), async (value) => (await value.toArray())[0].text],
  'stream that is fed later': [
    (text) => {
      const stream = new PassThrough();
      setTimeout(() => stream.end(text), 3);
      return stream;
    },
    textOf,
  ],
  CustomEvent: [(detail) => new CustomEvent('sent', { detail }), async (value) => value.detail],
};

describe('bodies in a recording', () => {
  const { run, record, replay, twice, gives, steps, notices } = studio();

  for (const [kind, [make, read]] of Object.entries(KINDS)) {
    it(`compares a ${kind} in the outcome, and leaves it to be read`, async () => {
      const results = await twice(taking, () => ({ reply: make('one') }));
      expect(await Promise.all(results.map(({ reply }) => read(reply)))).to.eql(['one', 'one']);
      await departs(
        replay(() => ({ reply: make('two') })),
        ['the outcome differs', 'result.reply.', 'two'],
      );
      expect(await notices()).to.equal('');
    });

    it(`compares a ${kind} in an argument, and leaves it to be read`, async () => {
      const given = [];
      const work =
        (text) =>
        ({ sink }) =>
          sink.put(given[given.push(make(text)) - 1]);
      await twice(taking, work('one'));
      expect(await Promise.all(given.map(read))).to.eql(['one', 'one']);
      await departs(replay(work('two')), ['step 1: an argument differs', 'two']);
    });
  }

  it('compares status, headers, method and the name of a file', async () => {
    const values = ({ status = 200, tag = 'a', method = 'GET', name = 'a' }) => [
      new Response(null, { status, headers: { tag } }),
      new Request('http://127.0.0.1/', { method }),
      new File([], name),
    ];
    await twice(taking, () => values({}));
    for (const [key, value] of Object.entries({ status: 404, tag: 'b', method: 'PUT', name: 'b' }))
      await departs(
        replay(() => values({ [key]: value })),
        `.${key} differs`,
      );
  });

  it('does not mind where the chunks are cut', async () => {
    await record(taking, () => webStream('ab', 'c'));
    expect(await textOf(await replay(() => webStream('a', 'bc')))).to.equal('abc');
  });

  it('records the calls that a stream makes for its chunks', async () => {
    const world = () => ({ db: { page: async (number) => `page ${number}` } });
    const work =
      (last) =>
      ({ db }) =>
        Readable.from(
          (async function* () {
            yield db.page(1);
            yield db.page(last);
          })(),
        );
    expect(await Promise.all((await twice(world, work(2))).map(textOf))).to.eql(['page 1page 2', 'page 1page 2']);
    await departs(replay(work(3)), 'an argument differs');
  });

  it('compares the error that ends a stream', async () => {
    const failing = (message) => () =>
      new ReadableStream({ pull: (controller) => controller.error(new Error(message)) });
    await twice(taking, failing('one'));
    await departs(replay(failing('two')), 'result.body.error.message differs');
  });

  it('says so when a body has no end, and leaves it to be read', async () => {
    const endless = () => new ReadableStream({ pull: (controller) => controller.enqueue(7) });
    for (const { stream, open } of await twice(taking, () => ({ stream: endless(), open: new PassThrough() }), {
      timeout: 20,
    })) {
      expect((await stream.getReader().read()).value).to.equal(7);
      expect(await json(open.end('8'))).to.equal(8);
    }
    expect(await notices()).to.include('will not be compared:\n  result.stream.body\n  result.open.body\n');
  });

  it('fails when a body that had an end has none', async () => {
    await record(taking, () => new PassThrough().end('one'));
    await departs(
      replay(() => new PassThrough(), { timeout: 10 }),
      '<unread>',
    );
  });

  it('compares bodies in a live run', async () => {
    await record(taking, () => new Response('one'));
    await run(taking(), () => new Response('one'), { live: true });
    await departs(
      run(taking(), () => new Response('two'), { live: true }),
      'result.body differs',
    );
  });

  it("writes to a collaborator's web stream", async () => {
    const world = () => ({ disk: { open: () => new WritableStream() } });
    const work =
      (text) =>
      ({ disk }) =>
        webStream(text).pipeTo(disk.open());
    await gives(undefined, world, work('one'));
    await departs(replay(work('two')), 'an argument differs');
  });

  it("refuses a collaborator's Blob inside a form", () =>
    refused(
      run({ disk: { read: () => new Blob(['a']) } }, ({ disk }) => formWith(disk.read())),
      'putting Blob#1',
    ));

  describe('sent and received by fetch', () => {
    const sent = async (url, body) => (await fetch(url, { method: 'POST', body, duplex: 'half' } as any)).text();
    const bodyFrom = async (url, text) => (await fetch(url, { method: 'POST', body: text })).body;
    const works = {
      'a Request with a body': async (url, text) => (await fetch(post(text, url))).text(),
      'FormData with a Blob': (url, text) => sent(url, formWith(new Blob([text]))),
      'a web stream': (url, text) => sent(url, webStream(text, '.')),
      'a stream of Node': (url, text) => sent(url, Readable.from([Buffer.from(text)])),
      'a body that is piped through': async (url, text) =>
        textOf((await bodyFrom(url, text)).pipeThrough(new TextDecoderStream())),
      'a body that is teed': async (url, text) =>
        (await Promise.all((await bodyFrom(url, text)).tee().map(textOf))).join(),
      'a body that is sent on': async (url, text) => sent(url, await bodyFrom(url, text)),
      'a body that is read as a stream of Node': async (url, text) =>
        textOf(Readable.fromWeb((await bodyFrom(url, text)) as any)),
      'a body in a new Response': async (url, text) => new Response(await bodyFrom(url, text)),
      'a Blob that is sent on': async (url, text) => sent(url, await (await fetch(post(text, url))).blob()),
    };
    for (const [what, work] of Object.entries(works)) {
      it(`replays ${what}`, async () => {
        const server = createServer(async (request, response) =>
          response.setHeader('connection', 'close').end(await textOf(request)),
        );
        await once(server.listen(0, '127.0.0.1'), 'listening');
        const url = `http://127.0.0.1:${(server.address() as any).port}/`;
        const runWith = async (text) => {
          const result: any = await run({ fetch }, () => work(url, text));
          return result.text?.() ?? result;
        };
        const first = await runWith('one').finally(() => server.close());
        expect(first).to.include('one');
        expect(await runWith('one')).to.equal(first);
        await departs(runWith('two'), ['differs', 'two']);
        expect(steps()[0].call).to.equal('fetch');
      });
    }
  });

  it('holds to the timeout when the code waits for nothing of its own', async () => {
    const world = () => ({ db: { save() {} } });
    await record(world, ({ db }) => sleep(2).then(() => db.save()));
    await departs(
      replay(() => new Promise(() => {}), { timeout: 10 }),
      'did not get there in 10 ms',
    );
  });
});

describe('a value with only private state', () => {
  const { twice, replay, notices } = studio();
  const cents = new WeakMap();
  const kinds = {
    toString: (amount) =>
      new (class Money {
        #cents = amount;
        toString() {
          return String(this.#cents);
        }
      })(),
    'toString over a WeakMap': (amount) =>
      new (class Money {
        constructor() {
          cents.set(this, amount);
        }
        toString() {
          return String(cents.get(this));
        }
      })(),
    'toString, beside a public field': (amount) =>
      new (class Money {
        currency = 'EUR';
        #cents = amount;
        toString() {
          return String(this.#cents);
        }
      })(),
    'toJSON over a closure': (amount) => ({ toJSON: () => amount }),
  };
  for (const [kind, make] of Object.entries(kinds)) {
    it(`counts by ${kind}`, async () => {
      await twice(taking, ({ sink }) => sink.put(make(1)));
      await departs(
        replay(({ sink }) => sink.put(make(999))),
        ['an argument differs', '999'],
      );
      expect(await notices()).to.equal('');
    });
  }

  it('is named in the notice if nothing shows its state', async () => {
    class Money {
      #cents = 1;
      amount() {
        return this.#cents;
      }
    }
    class Visitor {
      see() {}
    }
    await twice(taking, ({ sink }) => sink.put({ price: new Money() }, new Visitor()));
    expect(await notices()).to.include('will not be seen:\n  args[0].price of sink.put\nA getter');
  });
});
