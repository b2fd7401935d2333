class Pump {
  constructor() {
    throw new Error('The real constructor ran.');
  }
  water() {
    return 0;
  }
}

function pressure() {
  return 0;
}

module.exports = {
  Pump,
  pressure,
  irrigate: () => new Pump().water(),
  irrigateThroughExports: () => new module.exports.Pump().water(),
  report: () => pressure(),
};
