if (process.env.APP_MODE === 'broken') throw new Error('broken at load');
export const isWhole = true;
