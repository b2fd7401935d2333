// Loopback servers that count what reaches them. They run in a process of their own, since a seal allows a test's own.
const dgram = require('node:dgram');
const { once } = require('node:events');
const http = require('node:http');
const http2 = require('node:http2');

let arrivals = 0;
const count = () => arrivals++;

function answer(_request, response) {
  count();
  response.end('real');
}

async function listen(server, ...where) {
  await once(server.on('connection', count).listen(...where), 'listening');
  return server.address().port;
}

async function start() {
  const udp = dgram.createSocket('udp4').bind(0, '127.0.0.1');
  udp.on('message', (message, { port, address }) => {
    count();
    // As a DNS server, this says that the name does not exist.
    if (message.length > 12) udp.send(message.fill(0x81, 2, 3).fill(0x83, 3, 4), port, address);
  });
  await once(udp, 'listening');
  await listen(http.createServer(answer), process.argv[2]);
  process.send({
    http: await listen(http.createServer({ keepAliveTimeout: 600_000 }, answer), 0, '127.0.0.1'),
    http2: await listen(http2.createServer(answer), 0, '127.0.0.1'),
    udp: udp.address().port,
  });
}

process.on('message', () =>
  setImmediate(() => {
    process.send(arrivals);
    arrivals = 0;
  }),
);
process.on('disconnect', () => process.exit());
start();
