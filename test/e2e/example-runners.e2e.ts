import { expect } from 'chai';
import { passed } from './everywhere/workspace';
import { Project } from './support/project';

describe('the example project', () => {
  for (const runner of ['mocha', 'jest', 'vitest', 'node-test']) {
    it(`for ${runner} passes`, () => {
      const project = new Project(`example-${runner}`).copy(`examples/${runner}`).install();
      expect(passed(project.succeed('npm test'))).to.equal(2);
    });
  }
});
