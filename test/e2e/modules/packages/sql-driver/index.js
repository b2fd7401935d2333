exports.Pool = class Pool {};
exports.version = '1.0.0';
throw new Error('the real sql-driver ran');
