import { budget } from "../harness/failure.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { ModelledStore } from "./support/commands.ts";
import { RACES, survivesRace } from "./support/races.ts";
import { agreesWithModel, inEveryState } from "./support/sequences.ts";
import { STORE_IMPORTS } from "./support/test-store.ts";
import { checkEntries } from "./support/walks.ts";

const { task, example, property } = suite(STORE_IMPORTS);

const WHOLE_SCAN = [0, 2, 1, 3].map((cursor) => ["scan", cursor]);

task("6.5", "entries and scan", () => {
  example("a key whose deadline passed unseen is not listed", (t) => {
    const store = new ModelledStore(t);
    store.set("a", "x", 10);
    store.set("b", "y");
    store.advance(10);
    checkEntries(store);
  });

  agreesWithModel(
    { property },
    ["set", "set", "set", "advance", "advance", "fill", "entries", "scan", "scan"],
    [
      ...inEveryState(["entries"]),
      ...inEveryState(...WHOLE_SCAN),
      [["fill", { dead: 12, live: 12, plain: 6 }], ...WHOLE_SCAN, ["scan", 13]],
    ],
    20,
  );

  example("a key that dies while the loop is paused is not listed", (t) => {
    const store = new ModelledStore(t);
    store.fill({ live: 4 });
    t.run`const loop = store.entries()`;
    t.run`loop.next()`;
    store.advance(60_000);
    t.expect`[...loop]`.toBe([], "A loop must judge each key when its turn comes.");
  });

  example("a loop that stops early has not walked the whole table", (t) => {
    const store = new ModelledStore(t);
    store.fill({ live: 100 });
    store.meter.reset();
    t.run`store.entries().next()`;
    const { walked, steps } = store.meter;
    const met = walked + steps.flatMap(({ keys }) => keys).length;
    budget(
      "entries must go through the table as it is asked to, not copy it.",
      "keys met",
      met,
      20,
    );
  });

  example("each live key comes once, though the loop's own expiries shrink the table", (t) => {
    const store = new ModelledStore(t);
    store.fill({ dead: 128, plain: 8 });
    checkEntries(store);
  });

  example("each live key comes once, though the table shrinks while the loop is paused", (t) => {
    new ModelledStore(t).fill({ plain: 12 });
    t.run`resizeTo(store.values, 64)`;
    t.run`const loop = store.keys()`;
    t.run`const first = loop.next().value`;
    t.run`resizeTo(store.values, 4)`;
    const headline = "A loop must give each key only once, even if the table shrinks.";
    t.expect`[first, ...loop].length`.toBe(12, headline);
  });

  example("a loop may delete the keys that it is given", (t) => {
    new ModelledStore(t).fill({ dead: 10, live: 10 });
    t.run`for (const [key] of store) store.delete(key)`;
    t.expect`store.size`.toBe(0, "A loop that deletes each key it is given must empty the store.");
  });

  example("scan's visit may delete the key that it is given", (t) => {
    new ModelledStore(t).fill({ live: 3 });
    t.run`for (const at of [0, 2, 1, 3]) store.scan(at, (key) => store.delete(key))`;
    t.expect`store.size`.toBe(0, "A scan that deletes each key it is given must empty the store.");
  });

  for (const [change, code] of [
    ["dies", "store.clock.advance(60000)"],
    ["is deleted", "for (const key of keys) store.delete(key)"],
    ["gets a new value", 'for (const key of keys) store.set(key, "y")'],
  ]) {
    for (const [method, walk] of [
      ["entries", "for (const [key, value] of store) visit(key, value)"],
      ["scan", "store.scan(0, visit)"],
    ]) {
      example(`${method} notices a key that ${change} before its turn`, (t) => {
        new ModelledStore(t).fill({ live: 12 });
        t.run`const keys = [...store.keys()]`;
        // In so few buckets, the first scan step holds several keys.
        t.run`resizeTo(store.values, 4)`;
        t.run`const seen = []`;
        t.run`const change = () => { ${raw(code)}; }`;
        t.run`const visit = (key, value) => { seen.push(value); change(); }`;
        t.run`${raw(walk)}`;
        const headline = `${method} must look at each key when its turn comes. Here each key ${change} during the first visit.`;
        t.expect`seen.filter((value) => value !== "y")`.toBe(["x"], headline);
      });
    }
  }

  survivesRace({ property }, RACES.entries);
});
