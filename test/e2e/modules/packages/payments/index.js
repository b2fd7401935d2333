module.exports = () => ({});
throw new Error('the real payments ran');
