import { scope } from 'doublecast';

beforeEach(() => {
  const opened = scope();
  return () => opened.close();
});
