export class Client {
  constructor(host: string);
  get(path: string): string;
}
