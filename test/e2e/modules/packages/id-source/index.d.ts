export const token: object;
