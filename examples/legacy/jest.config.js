const { withDoublecast } = require('doublecast/jest');

module.exports = withDoublecast({});
