const { Pool } = require('pg');

const pool = new Pool({ connectionString: process.env.DATABASE_URL });
const ready = pool.query('CREATE TABLE IF NOT EXISTS orders (id serial, cents integer)');

exports.place = async (cents) => {
  await ready;
  const client = await pool.connect();
  try {
    const { rows } = await client.query('INSERT INTO orders (cents) VALUES ($1) RETURNING *', [cents + 30]);
    return rows[0];
  } finally {
    client.release();
  }
};

exports.close = () => pool.end();
