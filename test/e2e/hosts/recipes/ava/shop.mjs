export class Till {
  total() {
    throw new Error('no scanner');
  }
}

export async function checkout() {
  await new Promise((resolve) => setTimeout(resolve));
  return new Till().total();
}
