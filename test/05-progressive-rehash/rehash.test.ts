import fc from "fast-check";
import { budget, fail } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { brief } from "../harness/literal.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { limitLooks } from "./support/cost-limits.ts";
import {
  declareLargeTable,
  declareTable,
  expectNoChange,
  LARGE_SIZE,
  nodeKey,
  resizing,
} from "./support/hand-built-table.ts";
import { keysBelow, node, tableOf } from "./support/nodes.ts";
import { BIG_STEPS } from "./support/rig.ts";
import { WorkClock } from "./support/work-clock.ts";

const { task, example, large, property } = suite({ tableOf, keysBelow, node, WorkClock });

const MAX_EMPTY_VISITS = 10;
const IDLE_BATCH = 100;

/** Takes one step, and judges it by the fields before and after. */
function checkedStep(t) {
  const { table } = t.scope;
  const { old, current, rehashIndex } = table;
  const [waiting, arrived] = [old.count, current.count];
  const wasEmpty = old.buckets.slice(rehashIndex).map((head) => head === null);
  const gap = wasEmpty.indexOf(false);
  const nextKey = old.buckets[rehashIndex + gap]?.key;
  t.run`table.rehashStep()`;

  if (table.current !== current) fail("A step must not replace `current`.");
  const moved = current.count - arrived;
  budget("A step must move one node at most.", "nodes moved", moved, 1);
  if (moved === waiting && table.old !== null) {
    fail("A step that leaves `old` empty must end the rehash.", "expected old to be null");
  }
  if (waiting === 0) return;

  const advance = table.old === null ? 0 : table.rehashIndex - rehashIndex;
  const passed = Math.max(moved * gap, wasEmpty.slice(0, advance).filter(Boolean).length);
  const what = `empty buckets passed on the way to ${brief(nextKey)}`;
  budget("A step must give up after 10 empty buckets.", what, passed, MAX_EMPTY_VISITS);
  if (moved === 0 && passed < MAX_EMPTY_VISITS) {
    fail(
      "A step must move a node, or else take rehashIndex past 10 empty buckets.",
      `it moved none, and passed ${passed}`,
    );
  }
}

task("5.3", "rehashStep", () => {
  example("one step moves one node", (t) => {
    declareTable(t, { buckets: 4, keys: ["a1", "a6"], into: 8 });
    checkedStep(t);
  });

  example("a chain takes a step for each node, and the last step ends the rehash", (t) => {
    declareTable(t, { buckets: 4, keys: ["a1", "a5"], into: 8 });
    checkedStep(t);
    checkedStep(t);
  });

  example("with no rehash under way, a step does nothing", (t) => {
    declareTable(t, { buckets: 4, keys: { below: 4 } });
    expectNoChange(t, "With no rehash, a step must do nothing.", () => t.run`table.rehashStep()`);
  });

  const shrinking = { buckets: 64, into: 16 };
  property(
    "each step is small, and the steps finish any rehash",
    fc.record({ sizes: resizing, steps: fc.uniqueArray(nodeKey, { maxLength: 8 }) }),
    (t, { sizes, steps: keys }) => {
      declareTable(t, { ...sizes, keys });
      while (t.scope.table.old !== null) checkedStep(t);
    },
    {
      runs: 40,
      pinned: [
        { sizes: { buckets: 4, into: 8 }, steps: [] },
        { sizes: { buckets: 4, into: 8 }, steps: ["a0", "b0", "a4", "a-1", "a7"] },
        { sizes: shrinking, steps: [] },
        ...["a9", "a10", "a11", "a63"].map((key) => ({ sizes: shrinking, steps: [key] })),
        { sizes: shrinking, steps: ["a0", "a16", "a17", "a32", "a4294967295"] },
      ],
    },
  );

  for (const options of [BIG_STEPS, "step: 2"]) {
    example(`the options do not make one step larger (${options})`, (t) => {
      declareTable(t, { ...shrinking, keys: ["a1", "b1", "a2", "a40"], options });
      while (t.scope.table.old !== null) checkedStep(t);
    });
  }

  example("new nodes in `current` stay, and do not end the rehash early", (t) => {
    declareTable(t, { buckets: 4, keys: ["a1", "a5", "a2"], into: 8, fresh: ["b1", "b5", "b7"] });
    while (t.scope.table.old !== null) checkedStep(t);
  });

  example("a second rehash owes nothing to the first", (t) => {
    declareTable(t, { buckets: 16, keys: ["a1", "a15"], into: 32 });
    while (t.scope.table.old !== null) checkedStep(t);
    t.run`table.startRehash(8)`;
    while (t.scope.table.old !== null) checkedStep(t);
  });

  example("a step ends a rehash whose last node has been removed", (t) => {
    const model = declareTable(t, { ...shrinking, keys: ["a1", "a60"] });
    checkedStep(t);
    model.delete("a60");
    t.run`table.old.detach(60)`;
    checkedStep(t);
  });

  example("no step walks the table", (t) => {
    declareTable(t, { buckets: 256, keys: { below: 256 }, into: 512 });
    const headline = "A step must go on from rehashIndex, and not search the whole table.";
    t.loop(256, () => limitLooks(t, headline, 1, () => t.run`table.rehashStep()`));
  });

  large("a large table takes a step for each node too", (t) => {
    declareLargeTable(t);
    t.run`table.startRehash(${2 * LARGE_SIZE})`;
    t.run`for (let i = 1; i < ${LARGE_SIZE}; i++) table.rehashStep()`;
    t.expect`table.old?.count`.toBe(1, "Each step must move one node, in a table of any size.");
    t.run`table.rehashStep()`;
    t.expect`table.old === null`.toBe(true, "A step that leaves `old` empty must end the rehash.");
    t.expect`table.current.buckets.indexOf(null)`.toBe(
      LARGE_SIZE,
      "Each node must reach its bucket.",
    );
  });
});

/** The number of buckets that a table should resize to, or the number it has if none is due. */
function dueSize(buckets, count, maxLoad) {
  if (count >= buckets * maxLoad) return buckets * 2;
  return count * 10 < buckets ? Math.max(4, buckets / 4) : buckets;
}

/** Plants a table whose clock moves as its rehash does, and idles once for each of `budgets`. */
function checkedIdle(t, { stepsPerMs, startMs, ...layout }, ...budgets) {
  t.run`const clock = new WorkClock(${raw(String(stepsPerMs ?? ""))})`;
  if (startMs !== undefined) t.run`clock.elapsed = ${startMs}`;
  declareTable(t, { ...layout, options: layout.options ? `clock, ${layout.options}` : "clock" });
  t.run`clock.follow(table)`;
  for (const budgetMs of budgets) checkedCall(t, budgetMs);
}

function checkedCall(t, budgetMs) {
  const { table, clock } = t.scope;
  const before = clock.steps;
  const answer = t.run`table.rehashFor(${budgetMs})`;
  clock.catchUp();

  const steps = clock.steps - before;
  const spentMs = steps / clock.stepsPerMs;
  const tooLong =
    clock.readings === 0
      ? "rehashFor must measure its time with this.clock.monotonic()."
      : `rehashFor must stop once its time is up. Here ${clock.stepsPerMs} steps take 1 ms.`;
  budget(tooLong, "steps", steps, budgetMs * clock.stepsPerMs + IDLE_BATCH);
  const tooRarely = "rehashFor must read this.clock.monotonic() at least once in 100 steps.";
  if (budgetMs !== Infinity) budget(tooRarely, "steps in a row", clock.longestBatch, IDLE_BATCH);

  const { length } = table.current.buckets;
  const isDue = dueSize(length, table.size, table.maxLoad) !== length;
  if (spentMs < budgetMs && (table.old !== null || isDue)) {
    const left = table.old === null ? "another rehash is due" : "the rehash is not over";
    fail("rehashFor stopped with time and work left.", `it used ${spentMs} ms, and ${left}`);
  }
  if (answer !== (table.old !== null)) {
    const detail = `expected ${table.old !== null}, got ${brief(answer)}`;
    fail("rehashFor must say whether a rehash is still under way.", detail);
  }
}

task("5.4", "resizeIfDue and rehashFor", () => {
  const load = (buckets, count, maxLoad = 1) => ({ buckets, count, maxLoad });
  property(
    "doubles at maxLoad, shrinks to a quarter under 10%, and moves no node",
    fc.record({
      buckets: oneOf([4, 8, 16, 32, 64, 256, 1024]),
      count: fc.oneof(fc.nat(8), fc.nat(70)),
      maxLoad: oneOf([1, 1.5, 8, 1.1, 20]),
    }),
    (t, { buckets, count, maxLoad }) => {
      const options = maxLoad === 1 ? undefined : `maxLoad: ${maxLoad}`;
      declareTable(t, { buckets, keys: { below: count }, options });
      const { table } = t.scope;
      const first = table.current;
      const wanted = dueSize(buckets, count, maxLoad);
      t.run`table.resizeIfDue()`;

      const { length } = table.current.buckets;
      const state = `At a load of ${count}/${buckets}`;
      if (wanted === buckets && table.current !== first) {
        fail(`${state} no rehash is due.`, `expected none, got one into ${length} buckets`);
      }
      if (wanted === buckets) return;
      if (length !== wanted) {
        const rule = wanted > buckets ? "double" : "shrink to a quarter, but not below 4 buckets";
        fail(`${state} the table must ${rule}.`, `expected ${wanted} buckets, got ${length}`);
      }
      budget("resizeIfDue only begins a rehash.", "nodes moved", table.current.count, 0);
      if (table.resizes !== 1) {
        fail("Begin a rehash with startRehash.", `expected 1 in resizes, got ${table.resizes}`);
      }
    },
    {
      runs: 30,
      pinned: [
        ...[0, 3, 4, 5, 20].map((count) => load(4, count)),
        ...[0, 1, 7, 8].map((count) => load(8, count)),
        ...[0, 1, 6, 7].map((count) => load(64, count)),
        ...[25, 26].map((count) => load(256, count)),
        ...[4, 31, 32].map((count) => load(4, count, 8)),
        ...[6, 7].map((count) => load(64, count, 8)),
        ...[5, 6].map((count) => load(4, count, 1.5)),
        ...[4, 5].map((count) => load(4, count, 1.1)),
        ...[79, 80].map((count) => load(4, count, 20)),
        ...[1, 2].map((count) => load(16, count)),
        ...[3, 4, 31, 32].map((count) => load(32, count)),
        ...[102, 103].map((count) => load(1024, count)),
      ],
    },
  );

  const busy = {
    "half full": { buckets: 4, keys: { below: 4 }, into: 8 },
    "too full": { buckets: 4, keys: ["a1"], into: 8, fresh: keysBelow(8) },
    "too empty": { buckets: 256, keys: ["a1"], into: 64 },
    "already emptied": { buckets: 64, keys: [], into: 16 },
  };
  for (const [state, layout] of Object.entries(busy)) {
    example(`no rehash begins during another (${state})`, (t) => {
      declareTable(t, layout);
      const headline = "During a rehash, resizeIfDue must do nothing.";
      expectNoChange(t, headline, () => t.run`table.resizeIfDue()`);
    });
  }

  example("the load comes from the count", (t) => {
    declareTable(t, { buckets: 128, keys: { below: 128 } });
    limitLooks(t, "resizeIfDue must not walk the table.", 1, () => t.run`table.resizeIfDue()`);
  });

  example("with nothing to do, idling returns at once", (t) => {
    checkedIdle(t, { buckets: 4, keys: ["a1"] }, 1);
  });

  example("idling finishes a small rehash", (t) => {
    checkedIdle(t, { buckets: 4, keys: { below: 4 }, into: 8 }, 1);
  });

  example("idling begins a rehash that is due", (t) => {
    checkedIdle(t, { buckets: 4, keys: { below: 4 } }, 1);
  });

  example("idling begins one rehash after another", (t) => {
    checkedIdle(t, { buckets: 256, keys: ["a1"] }, Infinity);
  });

  const doubling = { buckets: 512, keys: { below: 512 }, into: 1024 };
  for (const budgetMs of [1, 2.5, 0]) {
    example(`idling keeps a budget of ${budgetMs} ms`, (t) => checkedIdle(t, doubling, budgetMs));
  }

  // A clock of another speed shows a budget that is rounded, or counted in steps.
  for (const [stepsPerMs, budgetMs] of [
    [1024, 0.125],
    [1024, 0],
    [8, 16],
  ]) {
    example(`idling keeps a budget of ${budgetMs} ms, at ${stepsPerMs} steps a ms`, (t) => {
      checkedIdle(t, { ...doubling, stepsPerMs }, budgetMs);
    });
  }

  for (const startMs of [0, 2 ** 32 + 0.75]) {
    example(`each call has a budget of its own, with the clock at ${startMs}`, (t) => {
      checkedIdle(t, { ...doubling, stepsPerMs: 128, startMs }, 0.125, 1, Infinity);
    });
  }

  example("idling ends a rehash that has no node left to move", (t) => {
    checkedIdle(t, { buckets: 64, keys: [], into: 16 }, 1);
  });

  example("with a budget of 0, a rehash that is only due is not under way", (t) => {
    checkedIdle(t, { buckets: 128, keys: { below: 128 } }, 0);
  });

  example("idling shrinks a table that has no nodes", (t) => {
    checkedIdle(t, { buckets: 64, keys: [] }, Infinity);
  });

  example("idling keeps its budget at load 8 and step 128", (t) => {
    checkedIdle(t, { buckets: 64, keys: { below: 512 }, options: BIG_STEPS }, 2);
  });

  example("passing empty buckets takes time too", (t) => {
    checkedIdle(t, { buckets: 4096, keys: ["a4095"], into: 1024 }, 1);
  });

  example("one budget covers all the rehashes of a call", (t) => {
    checkedIdle(t, { buckets: 4, keys: { below: 150 } }, 2);
  });

  large("idling without a limit finishes any amount of work", (t) => {
    t.run`const clock = new WorkClock()`;
    declareLargeTable(t, "clock");
    t.run`clock.follow(table)`;
    checkedCall(t, Infinity);
    const headline = "At a load of 1 the table must double, however large it is.";
    t.expect`table.current.buckets.length`.toBe(2 * LARGE_SIZE, headline);
  });
});
