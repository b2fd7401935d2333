function bind() {
  throw new Error('driver binding missing');
}

export class Driver {
  static {
    bind();
  }

  open() {
    throw new Error('no port');
  }
}

export function connect() {
  return new Driver().open();
}
