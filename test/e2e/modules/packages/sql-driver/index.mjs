export class Pool {}
export const version = '1.0.0';
throw new Error('the real sql-driver ran');
