import { withDoublecast } from 'doublecast/jest';

export default withDoublecast({
  testEnvironment: 'jsdom',
  transform: { '\\.[jt]sx?$': '@swc/jest' },
});
