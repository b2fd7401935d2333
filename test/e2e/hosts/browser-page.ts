export class Tracker {
  static {
    if (Date.now() > 0) throw new Error('no consent');
  }
  count(_event: string): number {
    throw new Error('no tracker');
  }
}

export function greeting(): string {
  return 'real';
}

export function render(): HTMLElement {
  const heading = document.createElement('h1');
  heading.textContent = `${greeting()} ${new Tracker().count('view')}`;
  return heading;
}

export const listen = (): WebSocket => new WebSocket(`ws://${location.host}/news`);
