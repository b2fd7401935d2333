import dgram from 'node:dgram';
import dns from 'node:dns';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import https from 'node:https';
import net from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import tls from 'node:tls';
import { Worker } from 'node:worker_threads';
import { expect } from 'chai';
import { scope, seal } from '../../src';
import { rejectionOf } from '../support/checks';
import { calledBack, refusalOf, sealed, useFolders, useOtherProcess } from './support';

async function get(options, client = http) {
  const [response] = await once(client.get({ host: '127.0.0.1', agent: false, ...options }), 'response');
  return text(response);
}

async function ask(session) {
  const stream = session.request().end();
  await once(stream, 'response');
  return text(stream);
}

async function withUdp(work) {
  const socket = dgram.createSocket('udp4');
  try {
    return await work(socket);
  } finally {
    socket.close();
  }
}

describe('a seal on the network', () => {
  const other = useOtherProcess();
  const folders = useFolders();

  async function expectRefused(work, wanted, allow?) {
    await other.arrivals();
    const message = await refusalOf(work, allow);
    expect(await other.arrivals()).to.equal(0);
    expect(message).to.include(wanted);
    return message;
  }

  describe('for a new connection', () => {
    const CLIENTS = {
      'node:net': () => once(net.connect(other.http, '127.0.0.1'), 'connect'),
      'node:tls': () => once(tls.connect(other.http, '127.0.0.1'), 'secureConnect'),
      'node:http': () => get({ port: other.http }),
      'node:https': () => get({ port: other.http }, https),
      'node:http2': () => once(http2.connect(`http://127.0.0.1:${other.http}`), 'connect'),
      fetch: () => fetch(`http://127.0.0.1:${other.http}`),
    };
    for (const [through, connect] of Object.entries(CLIENTS)) {
      it(`refuses ${through}, and names the line`, async () => {
        const message = await expectRefused(connect, `refused a connection to 127.0.0.1:${other.http}.`);
        expect(message).to.match(/\nWhere: test\/seal\/network\.e2e\.ts:\d+:\d+\n/);
        const mock =
          through === 'fetch' ? "replace(globalThis, 'fetch', mockFn())" : `mockStatic(require('${through}'))`;
        expect(message).to.include(`\nThrough: ${through}\nMock it: ${mock}\n`);
        expect(message).to.include(`\nOr allow it: seal({ allow: { hosts: ['127.0.0.1:${other.http}'] } })`);
      });
    }

    it('names the host that was asked for', async () => {
      for (const client of [http, https]) {
        await expectRefused(() => get({ host: 'localhost', port: other.http }, client), `to localhost:${other.http}.`);
      }
    });

    it('refuses IPv6', () =>
      expectRefused(() => get({ host: '::ffff:127.0.0.1', port: other.http }), `to [::ffff:127.0.0.1]:${other.http}.`));

    it('lets an allowed host through, by any name of the loopback', async () => {
      const port = other.http;
      for (const allowed of ['127.0.0.1', `127.0.0.1:${port}`, `LocalHost:${port}`, '::1', `[::1]:${port}`]) {
        for (const host of ['127.0.0.1', 'localhost']) {
          expect(await sealed(() => get({ host, port }), { hosts: ['db.test', allowed] })).to.equal('real');
        }
      }
    });

    it('allows a name whatever address it has, and no other port or host', async () => {
      const lookup = (_name, _options, done) => done(null, [{ address: '127.0.0.1', family: 4 }]);
      const work = () => get({ host: 'DB.test', port: other.http, lookup });
      expect(await sealed(work, { hosts: [`db.test:${other.http}`] })).to.equal('real');
      await expectRefused(work, `DB.test:${other.http}`, { hosts: [`db.test:${other.http2}`, 'a.db.test'] });
    });

    it('refuses a Unix socket, unless its path is allowed', async () => {
      const { socketPath } = other;
      await expectRefused(() => get({ socketPath }), `refused a connection to ${socketPath}.`, {
        hosts: ['/other.sock'],
      });
      expect(await sealed(() => get({ socketPath }), { hosts: [socketPath] })).to.equal('real');
    });

    it('refuses a UDP message, unless its host is allowed', async () => {
      const send = () => withUdp((udp) => calledBack((done) => udp.send('x', other.udp, 'localhost', done)));
      await expectRefused(send, `a UDP message to localhost:${other.udp}.`);
      expect(await sealed(send, { hosts: ['localhost'] })).to.equal(1);
    });

    it('refuses a UDP message on a connected socket, and one that nothing waits for', async () => {
      await withUdp(async (udp) => {
        await calledBack((done) => udp.connect(other.udp, '127.0.0.1', done));
        await expectRefused(() => calledBack((done) => udp.send('x', done)), `to 127.0.0.1:${other.udp}.`);
        expect((await rejectionOf(sealed(() => udp.send('x')))).message).to.include('a UDP message');
      });
    });
  });

  describe('for a connection that is open already', () => {
    let agent: http.Agent;
    beforeEach(() => {
      agent = new http.Agent({ keepAlive: true });
    });
    afterEach(() => agent.destroy());

    it('refuses a request on a keep-alive socket, unless its host is allowed', async () => {
      const work = () => get({ host: 'localhost', port: other.http, agent });
      await work();
      expect(await sealed(work, { hosts: ['localhost'] })).to.equal('real');
      await expectRefused(work, `a write on the open connection to localhost:${other.http}.`);
    });

    it('refuses a write on a Unix socket', async () => {
      const work = () => get({ socketPath: other.socketPath, agent });
      await work();
      expect(await sealed(work, { hosts: [other.socketPath] })).to.equal('real');
      await expectRefused(work, 'a write on the open connection to a local socket.', { hosts: ['localhost'] });
      await sealed(work, { hosts: [other.socketPath] });
      await expectRefused(work, `a write on the open connection to ${other.socketPath}.`);
    });

    it('refuses a write under TLS that lies over the socket', async () => {
      const socket = net.connect(other.http, 'localhost');
      await once(socket, 'connect');
      const secure = new tls.TLSSocket(socket).on('error', () => {});
      await expectRefused(() => calledBack((done) => secure.write('x', done)), `to localhost:${other.http}.`);
    });

    it('refuses a request of an HTTP/2 session', async () => {
      const session = http2.connect(`http://127.0.0.1:${other.http2}`);
      try {
        expect(await ask(session)).to.equal('real');
        await expectRefused(() => ask(session), `the open connection to 127.0.0.1:${other.http2}.`);
      } finally {
        session.destroy();
      }
    });

    it('lets a timer from before the seal write, as a pool does to keep its connection', async () => {
      const socket = net.connect(other.http, '127.0.0.1');
      await once(socket, 'connect');
      setTimeout(socket.write.bind(socket, 'GET / HTTP/1.0\r\n\r\n'), 1);
      const outer = seal();
      try {
        expect(await scope(() => text(socket))).to.include('real');
      } finally {
        outer.restore();
      }
    });
  });

  describe('for a name look-up', () => {
    function resolver(Resolver) {
      const made = new Resolver();
      made.setServers([`127.0.0.1:${other.udp}`]);
      return made;
    }

    const LOOK_UPS = {
      lookup: ['localhost', () => calledBack((done) => dns.lookup('localhost', done))],
      'promises.lookup': ['localhost', () => dns.promises.lookup('localhost')],
      lookupService: ['127.0.0.1', () => calledBack((done) => dns.lookupService('127.0.0.1', 1, done))],
      'promises.lookupService': ['127.0.0.1', () => dns.promises.lookupService('127.0.0.1', 1)],
      resolve4: ['db.test', () => calledBack((done) => resolver(dns.Resolver).resolve4('db.test', done))],
      'promises.resolveSrv': ['db.test', () => resolver(dns.promises.Resolver).resolveSrv('db.test')],
      'promises.reverse': ['127.0.0.9', () => resolver(dns.promises.Resolver).reverse('127.0.0.9')],
    };
    for (const [form, [name, lookUp]] of Object.entries(LOOK_UPS)) {
      it(`refuses ${form}`, async () => {
        const message = await expectRefused(lookUp, `refused a name look-up of ${name}.`, { hosts: ['other.test'] });
        expect(message).to.include('Through: node:dns').and.include(`hosts: ['${name}']`);
      });
    }

    it('lets that of an allowed host through', async () => {
      const allow = { hosts: ['localhost:1', 'db.test'] };
      expect(await sealed(() => dns.promises.lookup('localhost', 4), allow)).to.include({ address: '127.0.0.1' });
      expect(await rejectionOf(sealed(LOOK_UPS.resolve4[1], allow))).to.include({ code: 'ENOTFOUND' });
    });
  });

  describe('for a server of this process', () => {
    let servers: http.Server[];
    beforeEach(() => {
      servers = [];
    });
    afterEach(() => {
      for (const server of servers) server.close();
    });

    async function serve(...where) {
      const server = http.createServer((_request, response) => response.end('own'));
      servers.push(server);
      await once(server.listen(...where), 'listening');
      return server;
    }

    it('allows it, from before the seal or after', async () => {
      const earlier = await serve(0, '127.0.0.1');
      await sealed(async () => {
        for (const server of [earlier, await serve(0), await serve(0, '0.0.0.0'), (await serve(0)).unref()]) {
          for (const host of ['127.0.0.1', 'localhost']) {
            expect(await get({ host, port: server.address().port })).to.equal('own');
          }
        }
        const { port } = (await serve(0, 'localhost')).address();
        expect(await (await fetch(`http://localhost:${port}`)).text()).to.equal('own');
      });
    });

    it('allows its Unix socket', () =>
      sealed(async () => {
        const socketPath = join(folders.temporary, 'own.sock');
        (await serve(socketPath)).unref();
        expect(await get({ socketPath })).to.equal('own');
      }));

    it('allows its UDP socket', () =>
      withUdp((server) =>
        sealed(async () => {
          await once(server.bind(0, '127.0.0.1').unref(), 'listening');
          const arrived = once(server, 'message');
          await withUdp((udp) => calledBack((done) => udp.send('own', server.address().port, done)));
          expect(String((await arrived)[0])).to.equal('own');
        }),
      ));

    it('allows one in another thread, on Linux', async function () {
      if (process.platform !== 'linux') this.skip();
      const source = `const server = require('http').createServer((_, response) => response.end('own'));
        server.listen(0, '127.0.0.1', () => require('worker_threads').parentPort.postMessage(server.address().port));`;
      const worker = new Worker(source, { eval: true, execArgv: [] });
      try {
        const [port] = await once(worker, 'message');
        expect(await sealed(() => get({ port }))).to.equal('own');
      } finally {
        await worker.terminate();
      }
    });

    it("does not take another process's server on the same port for it", async function () {
      if (process.platform !== 'linux') this.skip();
      await serve(other.http, '127.0.0.2');
      await expectRefused(() => get({ port: other.http }), `127.0.0.1:${other.http}`);
    });
  });
});
