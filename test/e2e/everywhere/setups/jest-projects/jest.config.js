module.exports = { projects: ['<rootDir>/test'] };
