const fs = require('node:fs');

class BaseService {
  constructor(name) {
    this.licence = fs.readFileSync(`/etc/shop/${name}.licence`, 'utf8');
    setInterval(() => this.report('alive'), 60_000);
  }

  report(event) {
    fs.appendFileSync('/var/log/shop/audit.log', `${event}\n`);
  }
}

module.exports = { BaseService };
