import 'reflect-metadata';
import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { expect } from 'chai';
import {
  configure,
  mock,
  mockFn,
  mockingDetails,
  tested,
  verify,
  verifyAllInOrder,
  verifyNoInteractions,
  when,
} from 'doublecast';

interface Mailer {
  send(to: string): Promise<void>;
}

@Injectable()
class Users {
  constructor() {
    throw new Error('no database');
  }
  get size(): number {
    throw new Error('no database');
  }
  async emailOf(_id: number): Promise<string> {
    throw new Error('no database');
  }
}

@Injectable()
class Connection implements OnModuleInit, OnModuleDestroy {
  onModuleInit(): void {
    throw new Error('no database');
  }
  onModuleDestroy(): void {
    throw new Error('no database');
  }
}

@Injectable()
class Welcome {
  constructor(
    private readonly users: Users,
    @Inject('MAILER') private readonly mailer: Mailer,
  ) {}

  async greet(id: number): Promise<void> {
    await this.mailer.send(await this.users.emailOf(id));
  }
}

describe('a NestJS testing module', () => {
  for (const strictness of ['lenient', 'strict'] as const) {
    it(`takes ${strictness} mocks as providers, and makes no call on them from init() to close()`, async () => {
      configure({ strictness });
      const [users, mailer, clock] = [mock(Users), mock<Mailer>(), mockFn()];
      const providers = [
        Welcome,
        Users,
        { provide: 'MAILER', useFactory: async () => mailer },
        { provide: 'CLOCK', useValue: clock },
      ];
      const app = await Test.createTestingModule({ providers }).overrideProvider(Users).useValue(users).compile();
      await app.init();
      expect(app.get(Users)).to.equal(users);
      expect(app.get('MAILER')).to.equal(mailer);
      await app.close();
      verifyNoInteractions(users, mailer, clock);
    });
  }

  it('makes the missing providers with useMocker', async () => {
    const app = await Test.createTestingModule({ providers: [Welcome] })
      .useMocker((token) => (typeof token === 'function' ? mock(token) : mock()))
      .compile();
    await app.init();
    const [users, mailer] = [app.get(Users), app.get<Mailer>('MAILER')];
    when(users.emailOf(1)).thenResolve('ann@example.com');
    await app.get(Welcome).greet(1);
    await app.close();
    verifyAllInOrder(() => {
      users.emailOf(1);
      mailer.send('ann@example.com');
    });
  });

  it('calls the lifecycle hooks that a class declares', async () => {
    const connection = mock(Connection);
    const app = await Test.createTestingModule({
      providers: [{ provide: Connection, useValue: connection }],
    }).compile();
    await app.init();
    await app.close();
    verifyAllInOrder(() => {
      connection.onModuleInit();
      connection.onModuleDestroy();
    });
  });

  it('is not needed by tested(), which reads the same metadata', async () => {
    const { subject, dependencies } = tested(Welcome);
    const [users, mailer] = dependencies;
    expect(mockingDetails(users).type).to.equal(Users);
    when(users.emailOf(1)).thenResolve('ann@example.com');
    await subject.greet(1);
    verify(mailer).send('ann@example.com');
  });
});
