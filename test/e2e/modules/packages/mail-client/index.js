exports.send = (to) => `really sent to ${to}`;
exports.Client = class Client {
  deliver() {
    return 'really delivered';
  }
};
