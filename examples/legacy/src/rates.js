class Rates {
  static getInstance() {
    Rates.instance ??= new Rates();
    return Rates.instance;
  }

  async of(currency) {
    const response = await fetch(`${process.env.RATES_URL}/${currency}`);
    return (await response.json()).rate;
  }
}

module.exports = { Rates };
