// Code as it is found: it opens its own database, reads its own files, and calls a server. Nothing can be injected.
const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');
const Database = require('better-sqlite3');

const VAR = path.join(__dirname, '..', 'var');

function bill(orderId, callback) {
  const db = new Database(path.join(VAR, 'shop.db'));
  const order = db.prepare('SELECT * FROM orders WHERE id = ?').get(orderId);
  if (!order) {
    db.close();
    return callback(new Error(`There is no order ${orderId}`));
  }
  const lines = db.prepare('SELECT sku, quantity, cents FROM lines WHERE order_id = ?').all(orderId);
  let net = 0;
  for (let i = 0; i < lines.length; i++) net += lines[i].quantity * lines[i].cents;

  http.get({ host: '127.0.0.1', port: process.env.TAX_PORT || 8417, path: `/rates/${order.country}` }, function (res) {
    let body = '';
    res.on('data', function (chunk) {
      body += chunk;
    });
    res.on('end', function () {
      const total = Math.round(net * (1 + JSON.parse(body).rate));
      const due = new Date(Date.now() + 30 * 86400000).toISOString().slice(0, 10);
      let number;
      try {
        db.transaction(function () {
          number = db.prepare('INSERT INTO invoices VALUES (NULL, ?, ?, ?)').run(orderId, total, due).lastInsertRowid;
          db.prepare('UPDATE orders SET status = ? WHERE id = ?').run('billed', orderId);
        })();
        let letter = fs.readFileSync(path.join(VAR, 'letter.txt'), 'utf8');
        letter = letter.replace('{name}', order.customer).replace('{total}', (total / 100).toFixed(2));
        fs.writeFileSync(path.join(VAR, `invoice-${number}.txt`), letter.replace('{due}', due));
      } catch (error) {
        console.error('billing failed:', error.name);
      }
      db.close();
      callback(null, { number: number, total: total, due: due });
    });
  });
}

module.exports = { bill };
