import fc from "fast-check";
import { oneOf } from "../harness/keys.ts";
import { suite } from "../harness/suite.ts";
import { checkSample, checkSweep } from "./support/active-expiry-checks.ts";
import { survivesOnExpire } from "./support/callbacks.ts";
import { ModelledStore } from "./support/commands.ts";
import { agreesWithModel, inEveryState } from "./support/sequences.ts";
import { STORE_IMPORTS } from "./support/test-store.ts";

const { task, example, property, large } = suite(STORE_IMPORTS);

function filled(t, crowd, name = "store") {
  const store = new ModelledStore(t, name);
  store.fill(crowd);
  return store;
}

function sweep(store, times) {
  store.t.loop(times, () => checkSweep(store));
}

function expectOnlyLive(t, count) {
  t.expect`store.size`.toBe(count, "Dead keys must go in the end, though nothing asks for them.");
}

task("6.6", "sweep", () => {
  example("one sweep clears a small table", (t) => {
    const store = filled(t, { dead: 2, live: 1, plain: 1 });
    checkSweep(store);
    expectOnlyLive(t, 2);
  });

  example("each sweep goes on from the last, and the cursor wraps", (t) => {
    sweep(filled(t, { live: 40 }), 10);
  });

  example("dead keys that nobody touches go", (t) => {
    sweep(filled(t, { dead: 50, live: 30, plain: 10 }), 9);
    expectOnlyLive(t, 40);
  });

  example("two stores do not share a cursor", (t) => {
    const other = filled(t, { live: 30 }, "other");
    const store = filled(t, { live: 30 });
    t.loop(3, () => {
      checkSweep(store);
      checkSweep(other);
    });
  });

  example("a sparse table does not make a sweep long", (t) => {
    const store = filled(t, { dead: 3, live: 1 });
    t.run`resizeTo(store.deadlines, 1024)`;
    sweep(store, 11);
    expectOnlyLive(t, 1);
  });

  example("one step may meet many keys", (t) => {
    const store = filled(t, { dead: 70 });
    t.run`resizeTo(store.deadlines, 1)`;
    checkSweep(store);
  });

  example("other calls leave the cursor alone", (t) => {
    const store = filled(t, { live: 30 });
    checkSweep(store);
    store.set("a", "x", 10);
    store.delete("live0");
    checkSweep(store);
  });

  survivesOnExpire({ example }, (store) => `${store}.sweep()`);

  example("the cursor survives a table that grows", (t) => {
    const store = filled(t, { dead: 25 });
    checkSweep(store);
    store.fill({ live: 70 });
    sweep(store, 10);
    expectOnlyLive(t, 70);
  });

  example("the cursor survives a table that shrinks", (t) => {
    const store = filled(t, { dead: 100, live: 2 });
    sweep(store, 14);
    expectOnlyLive(t, 2);
  });

  example("the cursor survives a clear and a reload", (t) => {
    const store = filled(t, { live: 60 });
    checkSweep(store);
    store.clear();
    store.fill({ dead: 3 });
    sweep(store, 2);
    expectOnlyLive(t, 0);
  });

  agreesWithModel(
    { property },
    ["fill", "set", "advance", "jump", "get", "clear", "sweep", "sweep", "sweep", "sweep"],
    [[["sweep"]], ...inEveryState(["sweep"])],
    12,
  );

  large("the cursor is kept whole in a large table", (t) => {
    const store = filled(t, { live: 20 });
    t.run`resizeTo(store.deadlines, 2 ** 17)`;
    checkSweep(store);
  });
});

task("6.7", "sample", () => {
  example("a round with no dead keys is the last", (t) => {
    checkSample(filled(t, { live: 30, plain: 5 }));
  });

  example("a round with no keys at all is the last", (t) => {
    checkSample(filled(t, { plain: 1 }));
  });

  for (const [dead, live] of [
    [4, 16],
    [5, 15],
    [10, 10],
    [1, 3],
    [1, 4],
  ]) {
    example(`another round follows ${dead} dead of ${dead + live} only if that is 25%`, (t) => {
      checkSample(filled(t, { dead, live }));
    });
  }

  example("one call clears a backlog", (t) => {
    checkSample(filled(t, { dead: 90 }));
    expectOnlyLive(t, 0);
  });

  for (const msPerRound of [5, 12, 30]) {
    example(`no round begins after 25 ms, when each takes ${msPerRound}`, (t) => {
      const store = filled(t, { dead: 130 });
      t.run`store.clock.msPerRound = ${msPerRound}`;
      checkSample(store);
    });
  }

  example("each call has a budget of its own, and runs a round even with none", (t) => {
    const store = filled(t, { dead: 90 });
    checkSample(store, { budgetMs: 0 });
    checkSample(store, { budgetMs: 2 });
    checkSample(store);
  });

  example("the monotonic clock may be past 32 bits", (t) => {
    const store = new ModelledStore(t);
    store.advance(2 ** 32);
    store.fill({ dead: 20 });
    checkSample(store, { keysPerRound: 2, budgetMs: 3 });
  });

  example("the monotonic clock has fractions", (t) => {
    const store = filled(t, { dead: 20 });
    t.run`store.clock.msPerRound = 0.125`;
    checkSample(store, { keysPerRound: 2, budgetMs: 0.375 });
  });

  example("sampling leaves the sweep's cursor alone", (t) => {
    const store = filled(t, { live: 30 });
    checkSweep(store);
    checkSample(store);
  });

  survivesOnExpire({ example }, (store) => `${store}.sample()`);

  for (const jump of [1000, -1000]) {
    example(`the budget is the same when the wall clock jumps by ${jump} ms`, (t) => {
      const store = filled(t, { dead: 90 });
      store.advance(60_000);
      t.run`store.clock.jumpPerRound = ${jump}`;
      checkSample(store, { budgetMs: 3 });
    });
  }

  example("a sparse table does not make a call long", (t) => {
    const store = filled(t, { live: 1 });
    t.run`resizeTo(store.deadlines, 4096)`;
    t.loop(3, () => checkSample(store, { keysPerRound: 2, repeatPercent: 0 }));
  });

  example("dead keys that nobody touches go", (t) => {
    filled(t, { dead: 10, live: 30 });
    t.run`for (let i = 0; i < 30; i++) store.sample()`;
    expectOnlyLive(t, 30);
  });

  const count = fc.nat(40);
  const record = (fields) => fc.record(fields, { noNullPrototype: true });
  property(
    "obeys any options",
    record({
      crowd: record({ dead: count, live: count }),
      // Each of these shares is exact in floating point, however it is worked out.
      options: record({
        keysPerRound: oneOf([4, 1, 8, 30]),
        repeatPercent: oneOf([25, 0, 50, 75, 100]),
        budgetMs: oneOf([25, 0, 1, 4]),
      }),
    }),
    (t, { crowd, options }) => checkSample(filled(t, crowd), options),
    {
      pinned: [
        [{ dead: 1, live: 3 }, 4, 50, 25],
        [{ dead: 9, live: 0 }, 4, 100, 25],
        [{ dead: 0, live: 3 }, 4, 0, 4],
        [{ dead: 40, live: 0 }, 1, 25, 30],
        [{ dead: 2, live: 1 }, 4, 67, 25],
        [{ dead: 1, live: 2 }, 4, 34, 25],
        [{ dead: 1, live: 7 }, 8, 12.5, 25],
        [{ dead: 1, live: 7 }, 8, 12.75, 25],
        [{ dead: 1, live: 7 }, 8, 1, 25],
        [{ dead: 0, live: 3 }, 4, 1, 25],
        [{ dead: 40, live: 0 }, 2000, 25, 25],
        [{ dead: 0, live: 3 }, 4, 0, 150],
      ].map(([crowd, keysPerRound, repeatPercent, budgetMs]) => ({
        crowd,
        options: { keysPerRound, repeatPercent, budgetMs },
      })),
      runs: 15,
    },
  );

  agreesWithModel(
    { property },
    ["fill", "set", "advance", "jump", "sweep", "sample", "sample"],
    inEveryState(["sample"]),
    6,
  );

  large("only the budget limits the number of rounds", (t) => {
    const store = filled(t, { dead: 6000 });
    t.run`store.clock.msPerRound = 1 / 64`;
    checkSample(store, { keysPerRound: 3 });
  });
});
