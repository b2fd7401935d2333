exports.token = {};
