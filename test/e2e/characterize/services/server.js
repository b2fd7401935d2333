// A price service, and as much of S3 as the cases need. It prints its port.
const { createServer } = require('node:http');
const { buffer } = require('node:stream/consumers');

const objects = new Map();

const server = createServer(async (request, response) => {
  const { pathname } = new URL(request.url, 'http://127.0.0.1');
  const body = await buffer(request);
  if (pathname === '/prices') {
    response.setHeader('set-cookie', 'session=cookie-SECRET; Path=/');
    response.end(JSON.stringify({ cents: 1500 * JSON.parse(body).count, token: 'token-SECRET' }));
  } else if (request.method === 'PUT') {
    objects.set(pathname, body);
    response.setHeader('etag', '"1"').end();
  } else if (objects.has(pathname)) response.end(objects.get(pathname));
  else response.writeHead(404).end('<Error><Code>NoSuchKey</Code><Message>No such key</Message></Error>');
});
server.listen(0, '127.0.0.1', () => console.log(server.address().port));
