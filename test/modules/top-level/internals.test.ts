import { inspect } from 'node:util';
import { expect } from 'chai';
import { internals, mockStatic, replace, scope } from '../../../src';
import { project, refusal, withProjects } from './support';

describe('internals', () => {
  it('needs the agent', () => {
    expect(refusal(() => internals({}))).to.include('needs the doublecast agent');
  });

  describe('with the agent', () => {
    withProjects(__filename);
    const SOURCE = `const { a, b: [c] } = { a: 1, b: [2] }; let count = 0; class K {} function next() { return ++count; }
      if (a) { var nested = 3; let local; } exports.next = next; exports.only = 4;`;

    it('is a live view of every kind of declaration, and of the exports', async () => {
      const module = project({ './m': SOURCE })('./m');
      const view = await internals(module);
      module.next();
      expect({ ...view }).to.eql({ K: view.K, a: 1, c: 2, count: 1, nested: 3, next: module.next, only: 4 });
      expect(['count' in view, 'local' in view]).to.eql([true, false]);
      expect(inspect(view)).to.include('count: 1');
      expect(internals('./m').count).to.equal(1);
    });

    it('refuses an unknown name, and lists the known ones', () => {
      const view = internals(project({ './m': SOURCE })('./m'));
      for (const use of [() => view.local, () => replace(view, 'local', 1), () => Object.assign(view, { local: 1 })]) {
        expect(refusal(use)).to.include('"local". It has: K, a, c, count, nested, next, only.');
      }
      expect(refusal(() => delete view.a)).to.include('cannot be redefined or deleted');
      expect(refusal(() => scope(() => mockStatic(view)))).to.include('mockStatic(internals(module).');
    });

    it('shows all the modules that export one object, unless they disagree', () => {
      const server = project({
        './app': 'const app = {}, name = 1, routes = 2; module.exports = app;',
        './server': "const app = require('./app'), name = 3, port = 4; module.exports = app;",
      })('./server');
      expect([internals(server).routes, internals(server).port, internals('./server').name]).to.eql([2, 4, 3]);
      expect(refusal(() => internals(server).name)).to.match(/each has its own "name": .*server\.js, .*app\.js/);
    });

    it('refuses what is no module', () => {
      project({ './m': SOURCE });
      expect(refusal(() => internals({}))).to.include('not the whole of a module');
      expect(refusal(() => internals(Promise.resolve()))).to.include('got a promise');
      expect(refusal(() => internals(undefined))).to.include('got undefined');
      expect(refusal(() => internals('./other'))).to.include('no such module');
      expect(refusal(() => internals('./m'))).to.include('has not loaded');
    });
  });
});
