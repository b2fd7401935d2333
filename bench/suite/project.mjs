// A suite of express and supertest tests that uses no double, with a configuration for each runner.
export const TESTS = 1000;
const FILES = 20;

const APP = `const express = require('express');
exports.shop = () => {
  const app = express().use(express.json());
  app.get('/items/:id', (request, response) => response.json({ id: Number(request.params.id), ...request.query }));
  app.post('/items', async (request, response) => response.status(201).json({ saved: await request.body.name }));
  app.use((request, response) => response.status(404).send('no ' + request.path));
  return app;
};`;

const spec = (file) => `const request = require('supertest');
const { shop } = require('../app.js');
const { describe, it } = globalThis.it ? globalThis : require('node:test');
const CASES = [
  (app, id) => request(app).get('/items/' + id + '?size=m').expect(200, { id, size: 'm' }),
  (app, id) => request(app).post('/items').send({ name: 'item ' + id }).expect(201, { saved: 'item ' + id }),
  (app, id) => request(app).get('/nothing/' + id).expect(404, 'no /nothing/' + id),
];
describe('part ${file}', () => {
  for (let id = 0; id < ${TESTS / FILES}; id++) it('answers ' + id, async () => { await CASES[id % 3](shop(), id); });
});`;

export const PROJECT = {
  'package.json': JSON.stringify({ doublecast: { include: ['express'] } }),
  'app.js': APP,
  ...Object.fromEntries(Array.from({ length: FILES }, (_, file) => [`test/part${file}.test.js`, spec(file)])),
  'jest-plain.config.js': 'module.exports = { transform: {} };',
  'jest-with.config.js': "module.exports = require('doublecast/jest').withDoublecast({ transform: {} });",
  'vitest-plain.config.mjs': 'export default { test: { globals: true } };',
  'vitest-with.config.mjs': `import { doublecast } from 'doublecast/vitest';
export default { plugins: [doublecast()], test: { globals: true } };`,
};

/** Node's arguments for each runner, without and with the set-up line. */
export const RUNNERS = {
  Mocha: ['', '--require doublecast/mocha'].map(
    (line) => `../node_modules/mocha/bin/mocha.js --no-config -R dot ${line}`,
  ),
  Jest: ['plain', 'with'].map((name) => `../node_modules/jest/bin/jest.js -i -c jest-${name}.config.js`),
  Vitest: ['plain', 'with'].map((name) => `../node_modules/vitest/vitest.mjs run -c vitest-${name}.config.mjs`),
  'node:test': ['', '--import doublecast/node-test'].map((line) => `${line} --test test/*.js`),
};
