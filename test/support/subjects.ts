// Classes for the tests to make doubles of.

export class Repo {
  find(id?, ..._more): any {
    return `real ${id}`;
  }
  save(_user?, ..._more): any {
    return 'saved';
  }
  async load(_id?): Promise<any> {
    return 'loaded';
  }
  get size(): any {
    return 7;
  }
  set size(_value) {}
}

export class Counter {
  #count = 0;
  step = 1;
  log: string[] = [];
  bump = () => this.add(this.step);

  constructor(start = 0) {
    this.#count = start;
  }
  add(amount) {
    this.log.push(`add ${amount}`);
    this.#count += amount;
    return this.#count;
  }
  addTwice(amount) {
    this.add(amount);
    return this.add(amount);
  }
  get count() {
    return this.#count;
  }
  set count(value) {
    this.#count = value;
  }
}

export class Pool {
  static made = 0;
  constructor(public options?) {
    Pool.made++;
  }
  query(sql?, ..._more): any {
    return `rows of ${sql}`;
  }
  close(): any {
    return 'closed';
  }
}
