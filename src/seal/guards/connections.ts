import { type Connection, endpoint } from './effect';
import type { Guard, Guards } from './guard';
import { binding, builtIn, callBackSoon, type Internal } from './node';
import { isOwnServer, noteServers, ownerOf, ownSocketPaths, type Protocol } from './own-servers';
import { targetOf } from './paths';

/** Node forgets the path that a socket was connected to. */
const socketPaths = new WeakMap<object, string>();

function toAddress(what: string, protocol: Protocol, address: string, port: number, name?: string): Connection[] {
  const isOwn = isOwnServer(protocol, { address, port }, name);
  const hosts = name ? [name, address] : [address];
  return [{ kind: 'connection', description: `${what} to ${endpoint(hosts[0], port)}`, hosts, port, isOwn }];
}

function toPath(what: string, path: string): Connection[] {
  const isOwn = ownSocketPaths().includes(targetOf(path));
  return [{ kind: 'connection', description: `${what} to ${path}`, hosts: [path], isOwn }];
}

/** Where a write on `socket` goes. Standard output, the pipes of a child and the answers of a server do not count. */
function peerOf(socket: Internal): Connection[] {
  const what = 'a write on the open connection';
  // TLS lies over another socket.
  if (socket._parent) return peerOf(socket._parent);
  if (socket.connecting || socket.server || socket._isStdio || !socket._handle) return [];
  const { remoteAddress, remotePort } = socket;
  if (remoteAddress) return toAddress(what, 'tcp', remoteAddress, remotePort, socket._host);
  const handle = socket._handle._parent ?? socket._handle;
  const path = socketPaths.get(handle);
  if (path !== undefined) return toPath(what, path);
  const isClient = handle instanceof binding('pipe_wrap').Pipe && socket.readable;
  if (!isClient) return [];
  return [
    { kind: 'connection', description: `${what} to a local socket`, hosts: [], isOwn: ownSocketPaths().length > 0 },
  ];
}

function writeOn(socket: Internal): Connection[] {
  return peerOf(socket).map((connection) => ({ ...connection, isOngoing: true }));
}

/** The caller takes 0 to mean that the connection is on its way, and learns otherwise from the socket's `error`. */
const destroySocket: Guard['refuse'] = (error, _args, handle) => {
  callBackSoon(() => ownerOf(handle).destroy(error));
  return 0;
};

const tcpConnect: Guard = {
  effects: ([, address, port], handle) => toAddress('a connection', 'tcp', address, port, ownerOf(handle)._host),
  refuse: destroySocket,
};

const pipeConnect: Guard = {
  effects([, path], handle) {
    socketPaths.set(handle, path);
    return toPath('a connection', path);
  },
  refuse: destroySocket,
};

const udpSend: Guard = {
  effects([request, , , port, address], handle) {
    // A connected socket passes no address.
    const peer = typeof port === 'number' ? { address, port } : ownerOf(handle).remoteAddress();
    return toAddress('a UDP message', 'udp', peer.address, peer.port, request.address);
  },
  refuse(error, [request]) {
    callBackSoon(() => request.callback?.(error));
    return 0;
  },
};

/** The class is not exported, so this makes a session that has no socket. */
function http2SessionPrototype(): object | undefined {
  const { Duplex } = builtIn<typeof import('node:stream')>('node:stream');
  const createConnection = (): Internal => Object.assign(new Duplex({ read() {}, write() {} }), { connecting: true });
  const session = builtIn<typeof import('node:http2')>('node:http2').connect('http://localhost', { createConnection });
  // Another library may have mocked `connect`.
  session?.destroy?.();
  return session && Object.getPrototypeOf(session);
}

export function guardConnections(guards: Guards): void {
  noteServers(guards);
  for (const key of ['connect', 'connect6']) guards.onCall(binding('tcp_wrap').TCP.prototype, key, tcpConnect);
  for (const key of ['send', 'send6']) guards.onCall(binding('udp_wrap').UDP.prototype, key, udpSend);
  guards.onCall(binding('pipe_wrap').Pipe.prototype, 'connect', pipeConnect);

  // A pool or a keep-alive agent may hold a connection from before the seal, or from a test that allowed it.
  guards.onCall(builtIn<Internal>('node:net').Socket.prototype, '_writeGeneric', {
    effects: (_args, socket) => writeOn(socket),
    refuse: (error, [, , , callback]) => callback(error),
  });
  // HTTP/2 writes to its socket from native code.
  guards.onCall(http2SessionPrototype(), 'request', {
    effects: (_args, { socket }) => (socket ? writeOn(socket) : []),
  });
}
