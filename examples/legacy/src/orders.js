const { BaseService } = require('./base-service');
const pool = require('./db');
const { Rates } = require('./rates');

const FEE_PERCENT = Number(process.env.FEE_PERCENT ?? 3);
const rates = Rates.getInstance();

function fee(cents) {
  return Math.max(50, Math.round((cents * FEE_PERCENT) / 100));
}

class OrderService extends BaseService {
  constructor() {
    super('orders');
    this.currency = 'EUR';
  }

  async total(id, currency = this.currency) {
    const { rows } = await pool.query('SELECT cents FROM orders WHERE id = $1', [id]);
    if (rows.length === 0) return undefined;
    const cents = rows[0].cents + fee(rows[0].cents);
    this.report(`quoted ${id}`);
    return currency === this.currency ? cents : Math.round(cents * (await rates.of(currency)));
  }
}

module.exports = new OrderService();
