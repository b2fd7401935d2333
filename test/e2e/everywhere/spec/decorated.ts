export const decorated: string[] = [];

// Each fits both the legacy and the standard signature.
function service(..._args: any[]): any {
  decorated.push('class');
}

function logged(..._args: any[]): any {
  decorated.push('method');
}

function prime(): number {
  throw new Error('no pump');
}

@service
export class Pump {
  static pressure = prime();
  static {
    prime();
  }

  @logged
  start(): string {
    return 'started';
  }
}

decorated.push('after the class');
