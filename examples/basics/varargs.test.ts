import { expect } from 'chai';
import { anyArgs, anyNumber, argsThat, captor, eachArg, mock, never, times, verify, when } from 'doublecast';

interface Bus {
  publish(target: string, type: string, ...parameters: (string | number)[]): boolean;
}

function reportTemperatures(bus: Bus, readings: number[]): boolean {
  bus.publish('audit', 'started');
  return bus.publish('sensors', 'temperatures', ...readings);
}

describe('publish(target, type, ...parameters)', () => {
  it('is stubbed for any number of parameters', () => {
    const bus = mock<Bus>();
    when(bus.publish('sensors', 'temperatures', ...eachArg(anyNumber()))).thenReturn(true);

    expect(reportTemperatures(bus, [])).to.equal(true);
    expect(reportTemperatures(bus, [18, 21, 19])).to.equal(true);

    verify(bus, times(2)).publish('audit', 'started', ...anyArgs());
  });

  it('is verified on the whole tail', () => {
    const bus = mock<Bus>();
    const readings = captor<number[]>();

    reportTemperatures(bus, [18, 21]);

    verify(bus).publish('sensors', 'temperatures', ...readings.captureAll());
    expect(readings.value).to.eql([18, 21]);
    verify(bus, never()).publish('sensors', 'temperatures', ...argsThat((tail) => tail.length > 2));
  });
});
