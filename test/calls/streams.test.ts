import { Readable } from 'node:stream';
import { expect } from 'chai';
import { mockStatic, when } from '../../src';
import { scoped } from '../support/checks';

scoped('an unstubbed read() of a stream that is mocked in place gives null, so that Node stops draining it', () => {
  const [stream, file] = [new Readable(), { read: () => 'real' }];
  mockStatic(stream);
  mockStatic(file);
  when(() => stream.read(1)).thenReturn('a');
  expect([stream.read(), stream.read(1), stream.pause(), file.read()]).to.eql([null, 'a', undefined, undefined]);
});
