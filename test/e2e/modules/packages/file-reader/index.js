const fs = require('node:fs');

exports.read = (file) => fs.readFileSync(file, 'utf8');
