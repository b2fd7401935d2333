export class Driver {
  open(): string;
}
export function connect(): string;
