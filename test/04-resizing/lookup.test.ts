import fc from "fast-check";
import { maskedIndex } from "#work/04-resizing/resizing-map.ts";
import {
  entriesFor,
  findCases,
  planted,
  touchesOneChain,
} from "../02-chaining/support/chain-cases.ts";
import { anyHash, EDGE_HASHES } from "../02-chaining/support/hashes.ts";
import { comparesHashesFirst, hashesAtMost } from "../harness/hash-costs.ts";
import { literal } from "../harness/literal.ts";
import { suite } from "../harness/suite.ts";
import { IMPORTS } from "./support/cost-limits.ts";
import { anyLoadRig, BY_HAND, HIGH_HASH, SAME_HASH } from "./support/rig.ts";

const { task, example, large, property } = suite({ ...IMPORTS, maskedIndex });

const LOW_BITS = "The index must be the low bits of the hash.";

task("4.1", "maskedIndex", () => {
  example("8 buckets take the low three bits", (t) => {
    t.expect`maskedIndex(0b1100101, 8)`.toBe(0b101, LOW_BITS);
  });

  example("-1 is all ones", (t) => {
    t.expect`maskedIndex(-1, 8)`.toBe(7, `${LOW_BITS} The bits of -1 are all ones.`);
  });

  property(
    "gives the low bits of any hash",
    fc.record({ hash: anyHash, bits: fc.nat(30) }),
    (t, { hash, bits }) => {
      const lowBits = Number(BigInt.asUintN(bits, BigInt(hash)));
      t.expect`maskedIndex(${hash}, ${2 ** bits})`.toBe(lowBits, LOW_BITS);
    },
    {
      pinned: [-9, 123_456_789, ...EDGE_HASHES].flatMap((hash) =>
        [0, 2, 16, 17, 24, 30].map((bits) => ({ hash, bits })),
      ),
    },
  );
});

task("4.2", "find", () => {
  findCases(
    { example, large, property },
    { rig: anyLoadRig, oneChain: SAME_HASH },
    (key) => `map.find(${literal(key)}, map.hash(${literal(key)}))`,
  );

  example("uses the number of buckets that the table has now", (t) => {
    const table = planted(t, anyLoadRig, BY_HAND, []);
    t.run`map.buckets = new Array(8).fill(null)`;
    table.model.set("e", 1);
    t.run`plant(map, "e", 1)`;
    table.get("e");
  });

  example("compares the whole hash, and not its low 32 bits", (t) => {
    planted(t, anyLoadRig, HIGH_HASH, entriesFor("ab"));
    comparesHashesFirst(t, "a", 'map.find("a", 97 * 2 ** 32)');
  });

  // With four buckets, a, e and i share bucket 1 under three different hashes.
  for (const [kind, key] of Object.entries({ hit: "a", miss: "i", "empty bucket": "c" })) {
    const call = `map.find("${key}", ${key.charCodeAt(0)})`;
    const prepare = (t) => planted(t, anyLoadRig, BY_HAND, entriesFor("abe"));

    example(`${kind}: touches one chain`, (t) => {
      prepare(t);
      touchesOneChain(t, "find", call);
    });

    example(`${kind}: does not hash`, (t) => {
      prepare(t);
      hashesAtMost(t, 0, "find is given the hash, and each node has its own.", call);
    });

    example(`${kind}: compares hashes before keys`, (t) => {
      prepare(t);
      comparesHashesFirst(t, key, call);
    });
  }
});
