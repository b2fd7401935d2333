exports.open = () => 'real';
throw new Error('the real sql-driver/cursor ran');
