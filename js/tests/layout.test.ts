import assert from "node:assert/strict";
import { test } from "node:test";
import { HEIGHT, laidOut } from "../src/features/network/layout";

/** Gene 0 is chosen, the last three are signals, and the rest regulate one another at random. */
function tangle(size: number, regulations: number) {
  let seed = 1;
  const below = (limit: number) => {
    seed = (seed * 48271) % 2147483647;
    return seed % limit;
  };
  const drawn = [...Array(size).keys()];
  const pairs = drawn.slice(1).map((source) => [source, below(Math.min(source, size - 3))]);
  while (pairs.length < regulations) pairs.push([below(size), below(size - 3)]);
  const arrows = pairs.map(([source = 0, target = 0]) => ({
    source,
    target,
    sign: "+",
    muted: false,
  }));
  return { drawn, gene: 0, inputs: drawn.slice(-3), regulations: arrows };
}

for (const [size, regulations] of [
  [4, 3],
  [20, 45],
  [80, 200],
] as const) {
  test(`${size} genes lie apart, between the signals and the chosen gene`, () => {
    const network = tangle(size, regulations);
    const { boxes, routes, extent } = laidOut(network, (gene) => 30 + ((gene * 37) % 120));
    const [left, top, width, height] = extent;
    const all = [...boxes.values()];
    for (const [gene, a] of boxes) {
      assert.ok(left <= a.x - a.width / 2 && a.x + a.width / 2 <= left + width);
      assert.ok(top < a.y && a.y < top + height);
      assert.equal(a.y === 0, gene === 0);
      assert.equal(a.y === Math.min(...all.map(({ y }) => y)), network.inputs.includes(gene));
      const touches = (b: typeof a) =>
        Math.abs(a.y - b.y) < HEIGHT && Math.abs(a.x - b.x) < (a.width + b.width) / 2;
      assert.deepEqual(all.filter(touches), [a]);
    }
    assert.equal(routes.length, regulations);
    assert.doesNotMatch(JSON.stringify(routes), /NaN|Infinity/);
  });
}
