import payments from 'payments';
import { Pool } from 'sql-driver';

const stripe = payments(process.env.STRIPE_KEY);
const pool = new Pool();
function fee(cents: number): number {
  return Math.round(cents * 0.03);
}
export async function pay(id: number): Promise<string> {
  const { rows } = await pool.query('SELECT cents FROM orders WHERE id = $1', [id]);
  return stripe.charges.create({ amount: rows[0].cents + fee(rows[0].cents) });
}
