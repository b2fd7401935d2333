const axios = require('axios');
const { scope, seal } = require('doublecast');
const Redis = require('ioredis');
const { Pool } = require('pg');

const where = { host: '127.0.0.1', port: Number(process.env.PORT), user: 'dummy', password: 'dummy' };

const CLIENTS = [
  () => axios.get(`http://${where.host}:${where.port}`, { proxy: false }),
  () => new Pool(where).query('SELECT 1'),
  () => {
    const redis = new Redis({ ...where, retryStrategy: null });
    return redis.on('error', () => {}).get('key');
  },
];

async function main() {
  for (const use of CLIENTS) {
    const swallowing = () => seal() && use().catch(() => {});
    await scope(swallowing).catch(({ message }) => console.log(message.split('\n', 4).join('\n')));
  }
}

main();
