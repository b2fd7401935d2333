import { encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';
import { expect } from 'chai';
import { MappingsEncoder } from '../../../src/agent/transform/output/mappings-encoder';

describe('MappingsEncoder', () => {
  it('gives what encoding all lines at once gives', () => {
    // Names are so rare that some batches have none.
    const lines = Array.from({ length: 9000 }, (_, line) =>
      Array.from({ length: line % 7 }, (_, column) => {
        const fields = line % 2999 === 5 ? 5 : column % 3 === 2 ? 1 : 4;
        return [column, line % 2, line, column * 2, line].slice(0, fields) as SourceMapSegment;
      }),
    );
    const encoder = new MappingsEncoder();
    for (const line of lines) encoder.addLine(line);
    expect(encoder.finish()).to.equal(encode(lines));
  });
});
