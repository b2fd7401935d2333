import { expect } from 'chai';
import {
  answers,
  any,
  argThat,
  clearInvocations,
  mock,
  mockConstruction,
  mockingDetails,
  mockStatic,
  never,
  reset,
  restore,
  scope,
  spyConstruction,
  times,
  verify,
  verifyAll,
  verifyCalled,
  verifyNew,
  verifyNoInteractions,
  verifyNoMoreInteractions,
  when,
  whenCalled,
} from '../../src';
import { state } from '../../src/replace/runtime/state';
import { load, withAgent } from '../agent/support/load';
import { errorOf, expectFailure, expectMisuse, scoped } from '../support/checks';
import { Counter, Pool } from '../support/subjects';

describe("mockConstruction(holder, 'Name')", () => {
  const db = { Pool };

  scoped('runs no constructor, and gives each new a mock of its own', () => {
    const made = Pool.made;
    const { instances } = mockConstruction(db, 'Pool');
    const [first, second] = [new db.Pool(1), new db.Pool(2)];
    first.query('a');
    expect([Pool.made, first instanceof Pool, first instanceof db.Pool, String(second)]).to.eql([
      made,
      true,
      true,
      'Pool#2',
    ]);
    expect([...instances]).to.have.ordered.members([first, second]);
    verify(first).query('a');
    verifyNoInteractions(second);
    verifyNew(db.Pool)(2);
    verifyNew(Pool, times(2))(any());
    verifyCalled(Pool, times(2));
    expectFailure(() => verifyNew(Pool)(3), 'new Pool(3)');
  });

  scoped("shares the stubs of anyInstance, lets an instance's own win, and counts across all", () => {
    const { anyInstance } = mockConstruction(db, 'Pool');
    const early = new db.Pool();
    when(early.query('own')).thenReturn('own');
    when(anyInstance.query(any())).thenReturn(1, 2, 3);
    when(anyInstance.options).thenReturn('options');
    const late = new db.Pool();
    expect([early.query('own'), late.query('a'), early.query('a'), late.query('own'), late.options]).to.eql([
      'own',
      1,
      2,
      3,
      'options',
    ]);
    verify(anyInstance, times(2)).query('a');
    verify(anyInstance).options;
    expectFailure(() => verifyNoMoreInteractions(anyInstance), 'Pool#2.query("own")');
    expectFailure(() => verify(anyInstance, never()).query('own'));
  });

  scoped('stubs the new itself', () => {
    const pools = mockConstruction(db, 'Pool');
    const pool = mock(Pool);
    when(pools.anyInstance.close()).thenReturn('shared');
    when(() => new db.Pool(any())).thenReturn(pool);
    when(new db.Pool('bad')).thenThrow(new Error('refused'));
    when(new db.Pool()).thenReturn(undefined);
    expect(pools.instances).to.have.length(0);
    expect(new db.Pool(1)).to.equal(pool);
    expect(() => new db.Pool('bad')).to.throw('refused');
    expectMisuse(() => new db.Pool(), 'must give an object');
    expect([pools.instances.length, pool.close()]).to.eql([1, 'shared']);
    verify(pools.anyInstance).close();
    expectMisuse(() => when(() => new db.Pool().close()), 'Stub it on anyInstance');
  });

  scoped('takes onConstruct and the options of a mock', () => {
    const pools = mockConstruction(db, 'Pool', {
      name: 'Db',
      props: { options: 'prop' },
      answer: answers.deep,
      onConstruct: (pool, { args, index }) => when(pool.close()).thenReturn([args, index]),
    });
    when((pools.anyInstance as any).users.find(1)).thenReturn('Ann');
    when(pools.anyInstance.query('q').first()).thenReturn('row');
    new db.Pool('a');
    const pool: any = new db.Pool('b');
    expect([pool.close(), pool.options, String(pool)]).to.eql([[['b'], 1], 'prop', 'Db#2']);
    expect([pool.users.find(1), pool.query('q').first()]).to.eql(['Ann', 'row']);
    verify((pools.anyInstance as any).users).find(1);
    expectFailure(() => verify(pools.anyInstance as any, never()).users.find(1));
  });

  scoped('takes an ES5 constructor that is called without new, but not the call of a built-in or a parent', () => {
    function Old() {
      this.real = true;
    }
    const holder: any = { Old, Date };
    const olds = mockConstruction(holder, 'Old');
    mockConstruction(holder, 'Date');
    const child = Object.create(Old.prototype);
    holder.Old.call(child);
    class Sub extends holder.Old {}
    expect([String(holder.Old()), olds.instances.length, child.real, new Sub().real, typeof holder.Date()]).to.eql([
      'Old#1',
      1,
      true,
      true,
      'string',
    ]);
  });

  scoped('goes together with mockStatic on one class', () => {
    const holder = { Date: class extends Date {} };
    mockConstruction(holder, 'Date');
    mockStatic(holder.Date);
    when(holder.Date.now()).thenReturn(1);
    new holder.Date(holder.Date.now());
    verify(holder.Date).now();
    expectFailure(() => verifyNoMoreInteractions(holder.Date), 'new Date(1)');
    restore(holder.Date);
    expect(new holder.Date(5).getTime() + holder.Date.now()).to.be.above(5);
  });

  scoped('restores the property, and stays verifiable', () => {
    const pools = mockConstruction(db, 'Pool');
    const Swapped = db.Pool;
    new db.Pool(1);
    expectMisuse(() => spyConstruction(db, 'Pool'), /already mocked, since .*construction\.test\.ts/);
    pools.restore();
    expect([db.Pool === Pool, new Swapped().close(), pools.instances.length]).to.eql([true, 'closed', 1]);
    verifyNew(Pool)(1);
    expectMisuse(() => when(pools.anyInstance.close()), 'has been restored');
  });

  scoped('forgets calls on clearInvocations, and all on reset', () => {
    const pools = mockConstruction(db, 'Pool');
    when(pools.anyInstance.close()).thenReturn('stub');
    const pool = new db.Pool();
    pool.close();
    clearInvocations(pools);
    verifyNoInteractions(pools, pool);
    expect([pools.instances.length, pool.close()]).to.eql([1, 'stub']);
    reset(Pool);
    verifyNoInteractions(pools, pool);
    expect([pools.instances.length, new db.Pool().close()]).to.eql([0, undefined]);
  });

  scoped('forgets the instances of an inner scope, but counts the calls on one that lives on', () => {
    const pools = mockConstruction(db, 'Pool');
    const cached = scope(() => new db.Pool());
    expect(pools.instances).to.have.length(0);
    scope(() => {
      cached.close();
      expectFailure(() => verify(pools.anyInstance, never()).close());
      expect(String(new db.Pool())).to.equal('Pool#1');
    });
  });

  scoped('does not count a new in a predicate', () => {
    const pools = mockConstruction(db, 'Pool');
    new db.Pool(1);
    verifyNew(Pool)(argThat(() => new db.Pool()));
    expect(pools.instances).to.have.length(1);
  });

  scoped('refuses what it cannot intercept', () => {
    expectMisuse(() => mockConstruction(db as any, 'Nope'), 'the property "Nope" of the holder is undefined');
    expectMisuse(() => mockConstruction((() => {}) as any), 'needs a class');
    expectMisuse(() => mockConstruction(db, 'Pool', { constructorArgs: [] } as any), 'no option');
    mockConstruction({ Counter }, 'Counter');
    expectMisuse(() => (verify(Counter) as any).make(), 'Add mockStatic(Counter)');
    expectMisuse(() => verifyNew(class Other {}), 'Call mockConstruction(Class)');
    expect(db.Pool).to.equal(Pool);
  });
});

describe('spyConstruction', () => {
  class Client {
    status;
    constructor(fail = false) {
      if (fail) throw new Error('no device');
      this.status = this.connect();
      this.handle = this.handle.bind(this);
    }
    connect() {
      return 'connected';
    }
    handle() {
      return 'handled';
    }
  }
  const holder = { Counter, Client };

  scoped('runs the real constructor and methods, and records each instance', () => {
    const counters = spyConstruction(holder, 'Counter');
    const [first, second] = [new holder.Counter(1), new holder.Counter(10)];
    expect([first.addTwice(1), second.bump(), second.count]).to.eql([3, 11, 11]);
    expect(Object.getPrototypeOf(first)).to.equal(Counter.prototype);
    expect(Object.keys(first)).to.eql(Object.keys(new Counter()));
    expect([...counters.instances]).to.have.ordered.members([first, second]);
    verify(counters.anyInstance, times(3)).add(1);
    verify(counters.anyInstance).bump();
    verify(first, never()).bump();
    expectMisuse(() => when(counters.anyInstance.step), 'Set it in onConstruct');
  });

  scoped("lets stubs meet the constructor's own calls, and counts a bound method once", () => {
    const clients = spyConstruction(holder, 'Client');
    when(clients.anyInstance.connect()).thenReturn('stubbed');
    const client = new holder.Client();
    const { handle } = client;
    expect([client.status, handle()]).to.eql(['stubbed', 'handled']);
    verify(client).connect();
    verify(client).handle();
    clients.restore();
    expect([client.connect(), mockingDetails(client).isSpy]).to.eql(['connected', false]);
  });

  scoped('shows the real class as new.target, and still lets stubs meet the constructor', () => {
    class Shape {
      static made = 0;
      label;
      constructor(parent?) {
        if (new.target === Shape) throw new TypeError('abstract');
        new.target.made++;
        this.label = `${parent?.name() ?? 'none'} ${this.name()}`;
      }
      name() {
        return 'real';
      }
    }
    class Circle extends Shape {}
    const shapes = { Shape, Circle };
    const older = new Circle();
    spyConstruction(shapes, 'Shape');
    const circles = spyConstruction(shapes, 'Circle');
    when(circles.anyInstance.name()).thenReturn('stubbed');
    expect(() => new shapes.Shape()).to.throw('abstract');
    const circle = new shapes.Circle(older);
    expect([circle.label, Circle.made, older.name()]).to.eql(['real stubbed', 2, 'real']);
    expect([circle, older].map(Object.getPrototypeOf)).to.have.members([Circle.prototype, Circle.prototype]);
    verify(circle).name();
  });

  scoped('lists no instance whose constructor threw', () => {
    const clients = spyConstruction(holder, 'Client');
    expect(errorOf(() => new holder.Client(true)).message).to.equal('no device');
    expect(clients.instances).to.have.length(0);
    verifyNew(Client)(true);
  });

  scoped('works for a constructor that freezes its instance, builds another, or answers with an old one', () => {
    const tree: any = {};
    tree.Node = class Node {
      constructor(depth, old?) {
        // biome-ignore lint/correctness/noConstructorReturn: singletons do this
        if (old) return old;
        Object.freeze(Object.assign(this, { depth, child: depth > 0 && new tree.Node(depth - 1) }));
      }
      visit() {
        return 'visited';
      }
    };
    const nodes = spyConstruction<any, any>(tree, 'Node');
    const root = new tree.Node(1);
    expect([root.visit(), new tree.Node(5, root) === root]).to.eql(['visited', true]);
    expect(nodes.instances.map((node: any) => node.depth)).to.eql([1, 0, 1]);
    verify(root).visit();
  });
});

describe('mockConstruction(Class)', () => {
  withAgent(__filename);
  const legacy = () =>
    load(`
      class Base { constructor() { throw new Error('real'); } run() { return 'real'; } }
      class Sub extends Base { extra() { return 'real'; } }
      module.exports = { Base, Sub, base: () => new Base(1), sub: () => new Sub(2), date: () => new Date(0) };
    `);

  scoped('intercepts a new in the file of the class, until it is restored', () => {
    const { Base, base, sub, date } = legacy();
    const bases = mockConstruction(Base);
    expect([base().run(), bases.instances.length, date().getTime()]).to.eql([undefined, 1, 0]);
    expect(sub).to.throw('real');
    verifyAll(() => base().run());
    bases.restore();
    expect(base).to.throw('real');
  });

  scoped('takes subclasses on request, unless they have a mock of their own', () => {
    const { Base, Sub, sub, date } = legacy();
    const subs = mockConstruction(Sub);
    const bases = mockConstruction<any>(Base, { subclasses: true });
    whenCalled(bases.anyInstance.run).thenReturn('stubbed');
    expect(sub().run()).to.equal(undefined);
    subs.restore();
    const instance = sub();
    expect([instance instanceof Sub, instance.run(), instance.extra(), String(instance), date().getTime()]).to.eql([
      true,
      'stubbed',
      undefined,
      'Sub#1',
      0,
    ]);
    verifyNew(Base)(2);
  });

  scoped('reaches the class of a holder by its other names too, and of a frozen holder', () => {
    const exported = legacy();
    mockConstruction(Object.freeze(exported), 'Base');
    expect(String(exported.base())).to.equal('Base#1');
  });

  scoped('never silently does nothing without the agent', () => {
    state.installed = false;
    const exported = legacy();
    expectMisuse(
      () => mockConstruction(exported.Base),
      /mockConstruction\(Base\) needs the doublecast agent[\s\S]*doublecast\/mocha/,
    );
    expectMisuse(
      () => spyConstruction(exported, 'Base', { subclasses: true }),
      'with subclasses needs the doublecast agent',
    );
    expectMisuse(() => mockConstruction(Object.freeze(exported), 'Base'), 'cannot be replaced');
  });
});
