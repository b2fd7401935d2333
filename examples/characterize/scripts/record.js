// Sets up the real world (a database, a letter, a tax server), records the tests against it, and takes it away again.
const { spawn } = require('node:child_process');
const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');
const Database = require('better-sqlite3');

const VAR = path.join(__dirname, '..', 'var');

fs.rmSync(VAR, { recursive: true, force: true });
fs.mkdirSync(VAR);
fs.writeFileSync(path.join(VAR, 'letter.txt'), 'Dear {name},\nplease pay {total} EUR by {due}.\n');
new Database(path.join(VAR, 'shop.db'))
  .exec(`
    CREATE TABLE orders (id INTEGER PRIMARY KEY, customer TEXT, country TEXT, status TEXT);
    CREATE TABLE lines (order_id INTEGER, sku TEXT, quantity INTEGER, cents INTEGER);
    CREATE TABLE invoices (number INTEGER PRIMARY KEY, order_id INTEGER, cents INTEGER, due TEXT);
    INSERT INTO orders VALUES (1, 'Example Ltd', 'DE', 'open');
    INSERT INTO lines VALUES (1, 'hose', 2, 1500), (1, 'tap', 1, 1500);
  `)
  .close();

const server = http.createServer((request, response) => {
  response.end(JSON.stringify({ rate: request.url === '/rates/DE' ? 0.19 : 0 }));
});
server.listen(0, '127.0.0.1', () => {
  const env = { ...process.env, DOUBLECAST_UPDATE: '1', TAX_PORT: server.address().port };
  spawn('npm run test:mocha', { env, shell: true, stdio: 'inherit' }).on('exit', (code) => {
    server.close();
    fs.rmSync(VAR, { recursive: true });
    process.exitCode = code;
  });
});
