/** A class with `count` methods, of which the first is `find`. From source text, since ts-mockito reads that. */
export function serviceClass(count) {
  const names = Array.from({ length: count }, (_, index) => (index === 0 ? 'find' : `method${index}`));
  const methods = names.map((name) => `${name}(id) { return -id; }`);
  return new Function(`return class Service {\n${methods.join('\n')}\n}`)();
}
