export function send(address: string): string {
  throw new Error(`no mail server for ${address}`);
}
