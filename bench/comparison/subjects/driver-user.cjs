const driver = require('./driver.cjs');

exports.read = () => driver.read();
