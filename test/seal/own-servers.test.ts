// These only ask whose an address is. Nothing is sent.
import dgram from 'node:dgram';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { scope, seal } from '../../src';
import { isOwnServer, ownSocketPaths } from '../../src/seal/guards/own-servers';
import { useFolders } from './support';

const OTHER_MACHINE = '192.0.2.1';

describe('the servers of this process', () => {
  const folders = useFolders();
  const { readdirSync } = fs;
  const { networkInterfaces } = os;
  let opened: { close(): unknown }[];
  beforeEach(() => {
    opened = [];
  });
  afterEach(() => {
    Object.assign(fs, { readdirSync });
    Object.assign(os, { networkInterfaces });
    for (const server of opened) server.close();
  });

  async function listening(server) {
    opened.push(server);
    await once(server, 'listening');
    return server;
  }
  const tcp = (...where) => listening(net.createServer().listen(...where));
  const udp = () => listening(dgram.createSocket('udp4').bind(0, '127.0.0.1'));
  const isOwn = (protocol, address, port, name?) => isOwnServer(protocol, { address, port }, name);

  /** As on a system with no /proc. */
  function withoutLinux() {
    fs.readdirSync = () => {
      throw new Error('ENOENT');
    };
  }

  it('are at the address that they listen on, in each of its spellings', async () => {
    const { port } = (await tcp(0, '127.0.0.1')).address();
    for (const address of ['127.0.0.1', '::ffff:127.0.0.1', '0.0.0.0', '::']) {
      expect(isOwn('tcp', address, port), address).to.equal(true);
    }
    expect(isOwn('tcp', '::1', port, 'localhost')).to.equal(true);
    expect(isOwn('tcp', '::1', port)).to.equal(false);
    expect(isOwn('tcp', '127.0.0.2', port)).to.equal(false);
  });

  it('are at every address of this machine if they name none, and on no other machine', async () => {
    const { port } = (await tcp(0)).address();
    os.networkInterfaces = () => ({ none: undefined, eth0: [{ address: '192.0.2.2' }] });
    expect(['127.0.0.9', '::1', '192.0.2.2'].map((address) => isOwn('tcp', address, port))).to.eql([true, true, true]);
    for (const address of [OTHER_MACHINE, '192.0.127.1', '::12']) {
      expect(isOwn('tcp', address, port, 'localhost'), address).to.equal(false);
    }
  });

  it('are told apart by protocol, with or without Linux', async () => {
    const ports = { tcp: (await tcp(0, '127.0.0.1')).address().port, udp: (await udp()).address().port };
    const answers = () =>
      [ports.tcp, ports.udp].flatMap((port) => ['tcp', 'udp'].map((p) => isOwn(p, '127.0.0.1', port)));
    // The system may give both the same number.
    const isSame = ports.tcp === ports.udp;
    expect(answers()).to.eql([true, isSame, isSame, true]);
    withoutLinux();
    expect(answers()).to.eql([true, isSame, isSame, true]);
  });

  it('include those that were unref-ed since the first seal, until they close', async () => {
    scope(() => seal());
    withoutLinux();
    const servers = [await tcp(0, '127.0.0.1'), await udp(), await tcp(join(folders.temporary, 'own.sock'))];
    const [tcpPort, udpPort] = servers.map((server) => server.unref().address().port);
    const answers = () => [isOwn('tcp', '127.0.0.1', tcpPort), isOwn('udp', '127.0.0.1', udpPort), ownSocketPaths()];
    expect(answers()).to.eql([true, true, [join(folders.temporary, 'own.sock')]]);
    for (const server of opened.splice(0)) server.close();
    expect(answers()).to.eql([false, false, []]);
  });

  it('include those that were unref-ed before, on Linux', async function () {
    if (process.platform !== 'linux') this.skip();
    expect(isOwn('tcp', '127.0.0.1', (await tcp(0)).unref().address().port)).to.equal(true);
    expect(isOwn('udp', '127.0.0.1', (await udp()).unref().address().port)).to.equal(true);
  });
});
