import { expect } from 'chai';
import { internals, replace, runModuleInitializer, scope, stubModuleInitializer } from '../../../src';
import { compilers } from '../../agent/support/compilers';
import { project, refusal, withProjects } from './support';

const VALUES = {
  './config': `export const LIMIT = 5;
    export const COPY = LIMIT;
    const hidden = 1; export { hidden as shown };
    const settings = { port: 1 }; export default settings;
    export enum Level { Low = 1 }
    export const own = () => [LIMIT, hidden, settings.port, COPY, Level.Low].join('');`,
  './barrel': "export * from './config'; export { LIMIT as MAX } from './config';",
  './user': `import settings, { shown, own } from './config';
    import * as config from './config';
    import * as barrel from './barrel';
    import { MAX } from './barrel';
    export { barrel, config };
    export const seen = () => own() + ' ' + [config.LIMIT, barrel.LIMIT, MAX, shown, settings.port].join('');`,
};

const ACTS = {
  './log': `export const log: string[] = [];
    export function note(text: string) { log.push(text); }
    export default { listen: note };`,
  './empty': 'export const nothing = 0;',
  './main': `import server, { note, note as tell } from './log';
    export * from './empty';
    const mark = (target: any) => { note('d'); return target; };
    enum E { A }
    export namespace N { export const q = note('n'); }
    @mark export class K { static s = note('f'); }
    class Base { static { note('b'); } } export class Heir extends Base {}
    async function main() { note('3'); }
    export const app = { use: note };
    tell('1');
    server.listen('2');
    main();
    (async () => { app.use('4'); })();
    for (const text of ['5']) server?.listen(text);
    note('6');`,
};

describe('the top level of compiled modules', () => {
  withProjects(__filename);

  for (const compiler of compilers) {
    describe(compiler.name, () => {
      it('has its values replaced for its own code and for importers', () => {
        const { seen, config, barrel } = project(VALUES, compiler)('./user');
        const under = (change: () => unknown) => scope(() => change() && seen());
        expect(under(() => replace(config, 'LIMIT', 7))).to.equal('71151 77711');
        expect(under(() => replace(barrel, 'MAX', 7))).to.equal('71151 77711');
        expect(under(() => replace(internals(config), 'LIMIT', 7))).to.equal('71151 77711');
        expect(under(() => replace(config, 'COPY', 7))).to.equal('51171 55511');
        expect(under(() => replace(config, 'shown', 7))).to.equal('57151 55571');
        expect(under(() => replace(internals(config), 'hidden', 7))).to.equal('57151 55571');
        expect(under(() => replace(config, 'default', { port: 7 }))).to.equal('51751 55517');
        expect(under(() => replace(internals(config), 'settings', { port: 7 }))).to.equal('51751 55517');
        expect(seen()).to.equal('51151 55511');
        expect(refusal(() => replace(internals(config), 'Level', {}))).to.include('enum');
        expect(refusal(() => replace(config, 'Level', {}))).to.include('enum');
        expect(refusal(() => replace(config.Level, 'Low', 2))).to.include('enum');
      });

      for (const [only, atLoad, later] of [
        [undefined, 'bdfn', '123456'],
        [['tell', 'server.listen', 'app.use'], '36bdfn', '1245'],
      ] as const) {
        it(`holds back ${only ?? "the user's statements"}, and nothing of the compiler's`, () => {
          const load = project(ACTS, compiler);
          const { log } = load('./log');
          scope(() => {
            stubModuleInitializer('./main', { only });
            const main = load('./main');
            expect(log.splice(0).sort().join('')).to.equal(atLoad);
            expect([main.nothing, main.K.name, main.Heir.name]).to.eql([0, 'K', 'Heir']);
            runModuleInitializer(main);
            expect(log.join('')).to.equal(later);
          });
        });
      }
    });
  }
});
