exports.connect = () => new (require('sql-driver').Pool)({ max: 9 });
