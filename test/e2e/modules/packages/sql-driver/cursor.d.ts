export function open(): string;
