// Legacy code that may not be changed. It cannot even be loaded without its hardware.
export class Trouble {
  static {
    loadNativeLibrary();
  }
  constructor() {
    throw new Error('no device');
  }
  water(_litres: number): number {
    return 0;
  }
}

function loadNativeLibrary(): void {
  throw new Error('native library missing');
}

export function irrigate(): number {
  const first = new Trouble();
  const second = new Trouble();
  return first.water(1) + second.water(2);
}
