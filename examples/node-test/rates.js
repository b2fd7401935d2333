export async function convert(amount, currency, rates) {
  const rate = await rates.of(currency);
  if (rate === undefined) throw new Error(`no rate for ${currency}`);
  return amount * rate;
}
