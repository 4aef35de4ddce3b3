import fc from "fast-check";
import { ChainedMap } from "#work/02-chaining/chained-map.ts";
import { djb2 } from "#work/03-hash-functions/djb2.ts";
import { floodKeys } from "#work/03-hash-functions/flood.ts";
import { walkChain } from "../harness/chains.ts";
import { budget, fail } from "../harness/failure.ts";
import { brief } from "../harness/literal.ts";
import { suite } from "../harness/suite.ts";
import { chainsView, halfText, LARGEST_HALF } from "./support/rig.ts";

const { task, example, property, large } = suite({ ChainedMap, djb2, floodKeys });

/** Runs `floodKeys(k)`, and checks all of its contract but the hashes. */
function makeKeys(t, k) {
  const keys = t.run`const keys = floodKeys(${k})`;
  if (!Array.isArray(keys) || ![...keys].every((key) => typeof key === "string")) {
    fail("floodKeys must return an array of strings.", `got ${brief(keys, 60)}`);
  }
  t.watch({ views: () => [keysView(keys, (key, at) => ({ fault: flawOf(keys, key, at, k) }))] });
  if (keys.length !== 2 ** k) {
    fail("There must be 2^k keys.", `expected a length of ${2 ** k}, got ${keys.length}`);
  }
  const different = new Set(keys).size;
  if (different < keys.length) {
    fail("The keys must all be different.", `expected ${2 ** k} different keys, got ${different}`);
  }
  const longest = keys.reduce((most, key) => Math.max(most, key.length), 0);
  budget("A key is longer than 4 * k + 4 characters.", "its length", longest, 4 * k + 4);
  return keys;
}

function flawOf(keys, key, at, k) {
  if (key.length > 4 * k + 4) return "too long";
  return keys.indexOf(key) < at ? "this key again" : undefined;
}

function keysView(keys, describe) {
  const items = keys.map((key, at) => {
    const { note = "", fault } = describe(key, at);
    return { text: brief(key, 36) + note, fault };
  });
  return { kind: "list", title: "keys", items };
}

/** Task 3.1 has shown that the learner's djb2 is right, so it can be the judge. */
function collide(t, keys, seed, headline) {
  t.watch({});
  const hashes = t.run`keys.map((key) => djb2(key, ${seed}))`;
  const odd = hashes.findIndex((hash) => hash !== hashes[0]);
  if (odd === -1) return;
  const describe = (_, at) => ({
    note: ` gives 0x${halfText(hashes[at])}`,
    fault: hashes[at] === hashes[0] ? undefined : "not the hash of [0]",
  });
  t.watch({ views: () => [keysView(keys, describe)] });
  fail(headline, `expected one hash, got ${new Set(hashes).size}`);
}

const ONE_HASH = "All the keys must have the same djb2 hash.";
const ANY_SEED = "The keys must collide under every seed. Are they all as many bytes long?";

task("3.2", "floodKeys", () => {
  // This comes first, before any result can have been remembered.
  example("the first result is the caller's own", (t) => {
    const first = t.run`const first = floodKeys(4)`;
    if (!Array.isArray(first)) return;
    const { length } = first;
    t.run`first.pop()`;
    const headline = "A caller may change the keys that it gets. Return a new array each time.";
    t.expect`floodKeys(4).length`.toBe(length, headline);
  });

  for (const k of [1, 2, 0, 3]) {
    example(`k = ${k} gives ${2 ** k} with one hash`, (t) => {
      collide(t, makeKeys(t, k), 5381, ONE_HASH);
    });
  }

  property(
    "no seed parts them",
    fc.record({ k: fc.nat(6), seed: fc.integer({ min: 0, max: LARGEST_HALF }) }),
    (t, { k, seed }) => {
      const keys = makeKeys(t, k);
      collide(t, keys, seed, new Set(keys.map((key) => djb2(key))).size > 1 ? ONE_HASH : ANY_SEED);
    },
    {
      // The hash is seed * a + b, so keys that agree under the seeds 0 and 1 agree under all.
      pinned: [1, 2, 3, 4, 5, 6, 7, 8].flatMap((k) => [0, 1].map((seed) => ({ k, seed }))),
      runs: 10,
    },
  );

  example("each call makes an array of its own", (t) => {
    t.run`const first = floodKeys(2)`;
    t.run`floodKeys(3)`;
    t.expect`first.length`.toBe(4, "A later call changed `first`. Return a new array each time.");
    for (const k of [0, 1, 2]) {
      t.run`floodKeys(${k}).pop()`;
      const headline = "A caller may change the keys that it gets. Return a new array each time.";
      t.expect`floodKeys(${k}).length`.toBe(2 ** k, headline);
    }
  });

  example("they fill one chain of your chapter 2 table", (t) => {
    makeKeys(t, 5);
    const map = t.run`const map = new ChainedMap({ buckets: 64, hash: djb2 })`;
    t.watch({ views: () => [chainsView("buckets", map)] });
    t.run`for (const key of keys) map.set(key, 1)`;
    const longest = Math.max(...map.buckets.map((head) => walkChain(head).nodes.length));
    if (longest !== 32) {
      fail("Keys with one hash must share a chain.", `expected a chain of 32, got ${longest}`);
    }
  });

  for (const k of [9, 10, 11, 12]) {
    large(`k = ${k} gives ${2 ** k} with one hash`, (t) => {
      const keys = makeKeys(t, k);
      collide(t, keys, 5381, ONE_HASH);
      collide(t, keys, 0, ANY_SEED);
    });
  }
});
