export function connect(): unknown;
