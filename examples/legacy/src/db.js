const { Pool } = require('pg');

const pool = new Pool({ connectionString: process.env.DATABASE_URL });

pool.connect().then(
  (client) => client.release(),
  (error) => {
    console.error(`no database: ${error.message}`);
    process.exit(1);
  },
);

module.exports = pool;
