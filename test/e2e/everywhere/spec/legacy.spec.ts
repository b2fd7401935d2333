import { strictEqual } from 'node:assert';
import { readFileSync } from 'node:fs';
import { any, anyArgs, mockConstruction, mockStatic, stubStaticInitializer, verify, when } from 'doublecast';
import { connect, Driver } from 'legacy-driver';
import { Client } from 'plain-client';
import { forecast, irrigate, milestones, needsWater, rainfall, schedule, season, Trouble, warnAll } from './legacy';
import { send } from './mailer';

stubStaticInitializer('Trouble');
stubStaticInitializer('Driver');

it('holds back a static block and a static field, and nothing else', () => {
  strictEqual(Trouble.library, undefined);
  strictEqual(Trouble.limit, 3);
  strictEqual(milestones.join(), 'after the class');
});

it('mocks a new in the same file', () => {
  const troubles = mockConstruction(Trouble);
  when(troubles.anyInstance.water(any())).thenReturn(10, 20);
  strictEqual(irrigate(), 30);
  verify(troubles.instances[1]).water(2);
  troubles.restore();
});

it('mocks a function in the same file', () => {
  const gauge = mockStatic(rainfall);
  when(rainfall()).thenReturn(2);
  strictEqual(needsWater(), true);
  gauge.restore();
});

it('mocks an imported function that is passed as a callback', () => {
  const mail = mockStatic(send);
  when(send('ann', ...(anyArgs() as []))).thenReturn('sent');
  strictEqual(warnAll(['ann']).join(), 'sent');
  mail.restore();
});

it('mocks a function of node:fs', () => {
  const files = mockStatic(readFileSync);
  when(readFileSync('no-such-schedule.txt', 'utf8')).thenReturn('at dawn');
  const text = schedule();
  files.restore();
  strictEqual(text, 'at dawn');
});

it('mocks a class from a dependency', () => {
  const clients = mockConstruction(Client);
  when(clients.anyInstance.get('/today')).thenReturn('dry');
  strictEqual(forecast(), 'dry');
  clients.restore();
});

it('mocks new Date()', () => {
  const dates = mockConstruction(Date);
  when(dates.anyInstance.getFullYear()).thenReturn(1999);
  const year = season();
  dates.restore();
  strictEqual(year, 1999);
});

it('reaches a new and a static initializer inside an included dependency', () => {
  const drivers = mockConstruction(Driver);
  when(drivers.anyInstance.open()).thenReturn('mocked');
  strictEqual(connect(), 'mocked');
  drivers.restore();
});
