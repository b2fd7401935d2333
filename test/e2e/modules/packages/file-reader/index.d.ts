export function read(file: string): string;
