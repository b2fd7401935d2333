class Native {
  static {
    throw new Error('The static block ran.');
  }
  version() {
    return 7;
  }
}

module.exports = { Native };
