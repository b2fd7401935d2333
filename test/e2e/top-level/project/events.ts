export const log: string[] = [];
export const app = {
  use: (name: string): unknown => log.push(`use ${name}`),
  listen: (port: number): unknown => log.push(`listen ${port}`),
};
export function connect(): void {
  log.push('connect');
}
