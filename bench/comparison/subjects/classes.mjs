export class Repo {
  constructor() {
    throw new Error('The real constructor ran.');
  }
  find(_id) {
    throw new Error('A real method ran.');
  }
  save(_entity) {
    throw new Error('A real method ran.');
  }
}

export class Counter {
  #count = 0;
  add(amount) {
    this.#count += amount;
    return this.#count;
  }
  double() {
    return this.add(this.#count);
  }
}

export function saveTwice(repo) {
  repo.save(1);
  repo.save(1);
}
