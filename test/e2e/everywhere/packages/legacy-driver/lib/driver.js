function bind() {
  throw new Error('driver binding missing');
}

class Driver {
  static {
    bind();
  }

  open() {
    throw new Error('no port');
  }
}

function connect() {
  return new Driver().open();
}

module.exports = { connect, Driver };
