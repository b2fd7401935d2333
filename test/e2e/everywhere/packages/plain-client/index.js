exports.Client = class Client {
  constructor(host) {
    throw new Error(`no network to reach ${host}`);
  }

  get() {}
};
