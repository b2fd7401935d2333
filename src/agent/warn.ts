const { emitWarning } = process;
const said = new Set<string>();

export function warnOnce(message: string): void {
  if (said.has(message)) return;
  said.add(message);
  emitWarning(message, 'DoublecastWarning');
}
