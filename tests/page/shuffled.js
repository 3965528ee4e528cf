/** The items in an order that the seed fixes, by the Park-Miller generator. */
export function shuffled(items, seed) {
  let state = seed * 7919;
  const keyed = items.map((item) => [(state = (state * 48271) % 2147483647), item]);
  return keyed.sort(([a], [b]) => a - b).map(([, item]) => item);
}
