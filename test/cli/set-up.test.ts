import { join } from 'node:path';
import { expect } from 'chai';
import { findSetUp } from '../../src/cli/set-up';
import { folderWith } from '../agent/hosts/folder';

const JEST = { files: /^jest\.config/, line: /withDoublecast\(/ };
const LINE = 'module.exports = withDoublecast({});';

describe('findSetUp', () => {
  it('does not take a comment for the set-up line', () => {
    for (const text of [`  // ${LINE}`, `/*\n${LINE}\n*/`]) {
      expect(findSetUp(JEST, [folderWith({ 'jest.config.js': text })]), text).to.equal(undefined);
    }
  });

  it('looks into subfolders only for a configuration that has projects', () => {
    const below = { 'packages/a/jest.config.js': LINE, 'node_modules/jest.config.js': LINE };
    const root = folderWith({ 'jest.config.json': { projects: ['packages/*'] }, ...below });
    expect(findSetUp(JEST, [root])).to.equal(join(root, 'packages/a/jest.config.js'));
    expect(findSetUp(JEST, [folderWith({ 'jest.config.json': {}, ...below })])).to.equal(undefined);
  });
});
