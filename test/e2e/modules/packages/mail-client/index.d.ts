export function send(to: string): string;
export class Client {
  deliver(): string;
}
