module.exports = require('./lib/driver');
