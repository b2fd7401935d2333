const { withDoublecast } = require('doublecast/jest');

module.exports = withDoublecast({ transform: { '\\.ts$': '@swc/jest' } });
