export const port: number = 1;
export const hosts = { main: 'real' };
export function address(): string {
  return 'real';
}
export function log(_line: string): void {}
if (port === 1) throw new Error('the real config ran');
