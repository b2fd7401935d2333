// Tells whether an address belongs to a server that this process opened.
import { apply } from '../../base/builtins';
import type { Guards } from './guard';
import { binding, builtIn, type Internal, realProcess } from './node';
import { openedAs, targetOf } from './paths';

export type Protocol = 'tcp' | 'udp';

interface Address {
  address: string;
  port: number;
}

/** Node lists only the handles that keep it running. These are all that began to listen since the guards went on. */
const listening = new Set<Internal>();

/** The socket or server that a native handle works for. */
export function ownerOf(handle: Internal): Internal {
  const key = Object.getOwnPropertySymbols(handle).find(({ description }) => description === 'owner_symbol');
  return key && handle[key];
}

export function noteServers(guards: Guards): void {
  const { TCP } = binding('tcp_wrap');
  const { Pipe } = binding('pipe_wrap');
  const { UDP } = binding('udp_wrap');
  for (const [Handle, key] of [
    [TCP, 'listen'],
    [Pipe, 'listen'],
    [UDP, 'recvStart'],
  ]) {
    guards.wrap(
      Handle.prototype,
      key,
      (original) =>
        function listen(this: Internal, ...args: unknown[]): unknown {
          for (const handle of listening) if (addressOf(ownerOf(handle)) === undefined) listening.delete(handle);
          listening.add(this);
          return apply(original, this, args);
        },
    );
  }
}

function addressOf(server: Internal): Address | string | undefined {
  try {
    return server.listening === false ? undefined : server.address();
  } catch {
    // A UDP socket that is closed throws.
    return undefined;
  }
}

function serversOf(protocol: Protocol): (Address | string | undefined)[] {
  const Server = protocol === 'tcp' ? builtIn<Internal>('node:net').Server : builtIn<Internal>('node:dgram').Socket;
  const owners = [...realProcess()._getActiveHandles(), ...[...listening].map(ownerOf)];
  return owners.filter((owner) => owner instanceof Server).map(addressOf);
}

/** Linux knows of the rest: servers from before the guards that were `unref`ed, and those of other threads. */
function portsKnownToLinux(protocol: Protocol): number[] {
  const fs = builtIn<typeof import('node:fs')>('node:fs');
  const listeningState = protocol === 'tcp' ? '0A' : '07';
  try {
    const opened = new Set(fs.readdirSync('/proc/self/fd').map(openedAs));
    return [protocol, `${protocol}6`]
      .filter((table) => fs.existsSync(`/proc/self/net/${table}`))
      .flatMap((table) => fs.readFileSync(`/proc/self/net/${table}`, 'utf8').split('\n'))
      .map((row) => row.trim().split(/\s+/))
      .filter(({ 3: state, 9: inode }) => state === listeningState && opened.has(`socket:[${inode}]`))
      .map(({ 1: local }) => Number.parseInt(local.split(':')[1], 16));
  } catch {
    return [];
  }
}

const LOOPBACK = /^(127\.|::1$)/;
const EVERY_ADDRESS = ['0.0.0.0', '::'];

function isThisMachine(address: string): boolean {
  if (LOOPBACK.test(address) || EVERY_ADDRESS.includes(address)) return true;
  const interfaces = Object.values(builtIn<typeof import('node:os')>('node:os').networkInterfaces()).flat();
  return interfaces.some((known) => known?.address === address);
}

export function isOwnServer(protocol: Protocol, target: Address, name: string | undefined): boolean {
  const address = target.address.replace(/^::ffff:/, '');
  if (!isThisMachine(address)) return false;
  const onPort = serversOf(protocol).filter((server): server is Address => (server as Address)?.port === target.port);
  if (onPort.length === 0) return portsKnownToLinux(protocol).includes(target.port);
  // Node tries each address of localhost in turn, and the server may be on the last.
  if (name === 'localhost' || EVERY_ADDRESS.includes(address)) return true;
  return onPort.some((server) => [address, ...EVERY_ADDRESS].includes(server.address));
}

/** The paths of the Unix sockets and Windows pipes that this process listens on. */
export function ownSocketPaths(): string[] {
  return serversOf('tcp').flatMap((server) => (typeof server === 'string' ? targetOf(server) : []));
}
