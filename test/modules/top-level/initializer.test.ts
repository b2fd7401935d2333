import { expect } from 'chai';
import { runModuleInitializer, scope, stubModuleInitializer } from '../../../src';
import { project, refusal, withProjects } from './support';

const HEADER = "const { note, app } = require('./log'); let v; function K() {}\n";

/** What the module notes as it loads, and what afterwards. */
function split(source: string, only?: string[]): [atLoad: string, later: string] {
  const log: unknown[] = [];
  const load = project({ './log': 'exports.app = {};', './m': `${HEADER}${source}`, './other': '' });
  const note = (text: unknown) => log.push(text) && {};
  Object.assign(load('./log'), { note }).app = { listen: note, use: note };
  return scope(() => {
    stubModuleInitializer('./m', { only });
    load('./m');
    const atLoad = log.splice(0).join('');
    runModuleInitializer('./m');
    return [atLoad, log.join('')];
  });
}

describe('stubModuleInitializer', () => {
  withProjects(__filename);

  const cases: [source: string, atLoad: string, later: string][] = [
    ['note(1); app.listen(2); new K(note(3)); void note(4); v || note(5)', '', '12345'],
    ['const a = note(1); v = note(2); exports.b = note(3); v || (v = note(0)); note(4)', '123', '4'],
    ['if (note(1)) { const a = {}; a.b = note(2); }', '', '12'],
    ['for (var i = 0; i < 2; i++) note(i); for (var i = 5; i < 6; i++) note(i)', '', '015'],
    ['for (var i = 0; i < 2; i++) note(i); note(i)', '01', '2'],
    ['try { note(1); throw 0 } catch { v = note(2) }', '', '12'],
    ['(function () { note(1) })(); (async () => { v = note(2) })()', '', '12'],
    ['if (note(1)) note(2); else module.exports = K', '1', '2'],
    ['if (note(1)) { note(2); return }', '1', '2'],
    ['switch (1) { case 1: v = 1; note(1); if (note(2)) break; default: note(3) }', '2', '1'],
    ['(function () { exports.a = note(1); note(2) }).call(this)', '1', '2'],
    ['(function (factory) { module.exports = factory() })(function () { return note(1) }); note(2)', '1', '2'],
    ["['a'].forEach((name) => { exports[name] = note(1) }); app.use(2, () => { exports.b = 1 })", '1', '2'],
    ['Object.assign(module.exports, note(1)); Object.assign(K.prototype, note(2)); note(3)', '12', '3'],
    ["if (note(1)) require('./other'); require('./log').note(2)", '1', '2'],
    ['with (app) listen(1)', '', '1'],
  ];
  for (const [source, ...expected] of cases) {
    it(`splits ${source}`, () => expect(split(source)).to.eql(expected));
  }

  it('picks statements by the calls that they make, and not by those of a handler', () => {
    const source = `app.use(1, () => app.listen(0)); if (true) app.listen(2); note(3);
      ({ then: (next) => next() }).then(() => app.listen(4));`;
    expect(split(source, ['app.listen'])).to.eql(['13', '24']);
    expect(split(source, ['listen', 'note'])).to.eql(['1', '234']);
  });

  it('holds for its own scope alone', async () => {
    const load = project({ './m': 'exports.log = []; exports.log.push(1);' });
    const stubbing = scope(async () => {
      stubModuleInitializer('./m');
      await null;
    });
    expect(scope(() => load('./m').log)).to.eql([1]);
    expect((await stubbing.catch((error) => error)).message).to.include('held nothing back');
  });

  it('fails when it did not do what it says', () => {
    expect(refusal(() => split('v = note(1)'))).to.include('No statement of');
    expect(refusal(() => split('note(1); v = app.listen(2)', ['note', 'app.listen']))).to.include(
      "no statement that calls 'app.listen'. The statements that can be held back call: 'note'.",
    );
    const load = project({ './m': 'exports.a = 1;' });
    expect(refusal(() => scope(() => stubModuleInitializer('./m')))).to.include('was not loaded');
    expect(refusal(() => scope(() => [stubModuleInitializer('./m'), load('./m')]))).to.include(
      'no statement that only',
    );
    expect(refusal(() => runModuleInitializer(load('./m')))).to.include('is being held back');
  });

  it('refuses wrong arguments', () => {
    project({ './m': '' });
    const stub: any = stubModuleInitializer;
    expect(refusal(() => stub({}))).to.include("the module's specifier");
    expect(refusal(() => stub('./missing'))).to.include('no such module');
    expect(refusal(() => stub('node:fs'))).to.include('built-in');
    expect(refusal(() => stub('./m', { except: [] }))).to.include('no option "except"');
    for (const only of ['main', [], ['main()'], [1]]) expect(refusal(() => stub('./m', { only }))).to.include('a list');
  });
});
