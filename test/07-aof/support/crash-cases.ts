import fc from "fast-check";
import type { SyncPolicy } from "#work/07-aof/log.ts";
import { oneOf } from "../../harness/keys.ts";
import type { Luck } from "../../harness/simulated-file.ts";
import type { Suite } from "../../harness/suite.ts";
import type { Trace } from "../../harness/trace.ts";
import { deleteOf, setOf } from "./format.ts";
import { type Action, anyAction, anyPolicy, History } from "./history.ts";
import { newDisk } from "./rig.ts";

const WRITES: Action[] = [
  { verb: "set", key: "a", value: "1" },
  { verb: "commit", records: [setOf("b", "2"), deleteOf("a")] },
];
const WRITES_BYTES = 86;
const STRETCH_BYTES = 29;
const KEEP_ALL = { keep: Infinity };

interface Crash {
  steps: Action[];
  policy: SyncPolicy;
  unit: string;
  at: number;
  /** What survives the power cut. With `null`, only the process dies. */
  luck: Luck | null;
}

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

function crashAndRecover(t: Trace, { steps, policy, unit, at, luck }: Crash): void {
  const disk = newDisk(t, { check: false });
  const history = new History(t, steps, policy);
  if (unit === "call") {
    t.run`disk.crashAtCall(${at + 1})`;
    t.run`let store = null`;
    t.run`disk.survives(() => (store = ${history.open}))`;
  } else {
    t.run`disk.plant("log", header())`;
    t.run`let store = ${history.open}`;
    t.run`disk.crashAfterBytes(${at})`;
  }
  for (const action of steps) if (!disk.isDead) history.risk(action);
  if (luck === null) t.run`disk.kill()`;
  else t.run`disk.powerCut(${luck})`;

  t.run`store = ${history.open}`;
  const headline = "After a crash, the store must hold whole changes, and all that were safe.";
  history.requireStateFrom(luck === null ? history.acknowledged : history.safe, headline);
  history.perform({ verb: "set", key: "z", value: "9" });
  if (policy !== "always") t.run`store.sync()`;
  t.run`disk.powerCut()`;
  t.run`store = ${history.open}`;
  history.requireStateFrom(0, "What was recovered, or written after that, was lost.");
}

/** The tests that crash a whole store, and start it again. */
export function survivesCrashes({ property }: Suite): void {
  const crashes: fc.Arbitrary<Crash> = fc.record({
    steps: fc.array(anyAction, { maxLength: 8, size: "max" }),
    policy: anyPolicy,
    unit: oneOf(["byte", "call"]),
    at: fc.nat(120),
    luck: oneOf<Luck | null>([
      {},
      KEEP_ALL,
      null,
      { keep: 20, zeros: true },
      { keep: 40 },
      { names: true },
    ]),
  });
  const crashAt = (
    unit: string,
    at: number,
    luck: Luck | null,
    policy: SyncPolicy = "always",
    steps = WRITES,
  ): Crash => {
    return { steps, policy, unit, at, luck };
  };
  const withTick: Action[] = [WRITES[0], { verb: "tick" }, WRITES[1]];

  // Starting a case has a cost of its own, so each case takes a stretch of bytes.
  const stretches = upTo(Math.ceil((WRITES_BYTES + 1) / STRETCH_BYTES)).map((index) => {
    return { steps: WRITES, from: index * STRETCH_BYTES };
  });
  property(
    "a crash at every byte",
    fc.constant(stretches[0]),
    (t, { steps, from }) => {
      for (let at = from; at < from + STRETCH_BYTES; at++) {
        t.takeSource(); // A failure shows only the crash that went wrong.
        crashAndRecover(t, crashAt("byte", at, KEEP_ALL, "always", steps));
      }
    },
    { pinned: stretches, runs: 0 },
  );

  property("a crash at every disk call, and at random", crashes, crashAndRecover, {
    pinned: [
      ...upTo(16).map((at) => crashAt("call", at, at % 2 === 0 ? { keep: 20, zeros: true } : {})),
      crashAt("byte", 70, { keep: 35, zeros: true }, "pertick", withTick),
      crashAt("byte", 70, null, "no"),
    ],
    runs: 4,
  });
}
