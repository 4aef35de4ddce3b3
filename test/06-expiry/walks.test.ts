import { budget } from "../harness/failure.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { survivesOnExpire } from "./support/callbacks.ts";
import { ModelledStore } from "./support/commands.ts";
import { RACES, survivesRace } from "./support/races.ts";
import { agreesWithModel, inEveryState } from "./support/sequences.ts";
import { STORE_IMPORTS } from "./support/test-store.ts";
import { checkEntries } from "./support/walks.ts";

const { task, example, property, large } = suite(STORE_IMPORTS);

const WHOLE_SCAN = [0, 2, 1, 3].map((cursor) => ["scan", cursor]);

/** What a visit may do to a key whose turn has not come. */
const CHANGES = [
  { change: "dies", code: "store.clock.advance(10)", expiries: 1 },
  { change: "is deleted", code: "store.delete(other)" },
  { change: "gets a new value", code: 'store.set(other, "y")', isStillLive: true, value: "y" },
  { change: "gets a past deadline", code: "store.putDeadline(other, 0)", expiries: 1 },
  {
    change: "loses its deadline",
    code: "store.persist(other);\n          store.clock.advance(10)",
    isStillLive: true,
  },
];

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
      [
        ["fill", { dead: 12, live: 12, plain: 6 }],
        ...WHOLE_SCAN,
        ["scan", 13],
        ["scan", 2 ** 32 - 1],
      ],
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

  example("nor is one that gets its deadline while the loop is paused", (t) => {
    new ModelledStore(t).fill({ plain: 4 });
    t.run`const loop = store.entries()`;
    t.run`loop.next()`;
    t.run`for (const key of [...store.values.keys()]) store.putDeadline(key, 0)`;
    t.expect`[...loop]`.toBe([], "A loop must judge each key when its turn comes.");
  });

  example("a visit may clear the store", (t) => {
    new ModelledStore(t).fill({ plain: 4 });
    t.run`resizeTo(store.values, 1)`;
    t.run`let visits = 0`;
    t.run`store.scan(0, () => { visits++; store.clear(); })`;
    t.expect`visits`.toBe(1, "A key may be gone when its turn comes, so look it up then.");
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

  example("a loop expires dead keys as it goes", (t) => {
    const store = new ModelledStore(t);
    store.fill({ dead: 100, plain: 2 });
    store.meter.reset();
    t.run`const loop = store.entries()`;
    t.run`loop.next(), loop.next()`;
    const { walked, steps, reported } = store.meter;
    const met = walked + steps.flatMap(({ keys }) => keys).length;
    const headline = "A loop may never be finished, so expire each dead key when you meet it.";
    budget(headline, "keys met and still held", met - reported.length, 20);
  });

  example("two loops do not share their place", (t) => {
    new ModelledStore(t).fill({ plain: 3 });
    t.run`let turns = 0`;
    t.run`for (const outer of store) for (const inner of store) turns++`;
    t.expect`turns`.toBe(
      9,
      "A loop inside a loop must give every key, and leave the outer one alone.",
    );
  });

  example("scan's visit may scan", (t) => {
    new ModelledStore(t).fill({ plain: 3 });
    t.run`resizeTo(store.values, 1)`;
    t.run`store.scan(0, (key) => { store.delete(key); valuesAt(store, 0); })`;
    t.expect`store.size`.toBe(
      0,
      "A scan inside a visit made the outer one miss a key. Each needs a list of its own.",
    );
  });

  for (const [method, walk] of [
    ["entries", "for (const [key, value] of store) visit(key, value)"],
    ["scan", "store.scan(0, visit)"],
  ]) {
    for (const { change, code, isStillLive, expiries = 0, value = "x" } of CHANGES) {
      example(`${method} notices that a key ${change} before its turn`, (t) => {
        const store = new ModelledStore(t);
        store.set("a", "x", 10);
        store.set("b", "x", 10);
        // With one bucket, a single scan step meets both keys.
        t.run`resizeTo(store.values, 1)`;
        t.run`const seen = []`;
        t.run`const visit = (key, value) => {
          if (seen.push(value) > 1) return;
          ${raw(code.includes("other") ? `const other = key === "a" ? "b" : "a";\n          ${code}` : code)};
        }`;
        t.run`${raw(walk)}`;
        // A change may take the key out of the table and put it back, behind a loop's place.
        const isPassedOver = method === "entries" && t.scope.seen.length === 1;
        if (isStillLive && isPassedOver && store.store.size === 2) return;
        const story = `During the first visit, the other key ${change}.`;
        const headline = `${method} must look at each key when its turn comes. ${story}`;
        t.expect`seen`.toBe(isStillLive ? ["x", value] : ["x"], headline);
        if (store.store.expiredKeys >= expiries) return;
        t.expect`store.expiredKeys`.toBe(expiries, `${story} ${method} must then expire it.`);
      });
    }
  }

  survivesOnExpire({ example }, (store) => `[...${store}]`);
  survivesOnExpire({ example }, (store) => `valuesAt(${store}, 0)`, { inOneBucket: true });
  survivesRace({ property }, RACES.entries);
  survivesRace({ property }, RACES.scan);

  large("a loop gets through very many keys, live or dead", (t) => {
    t.run`const store = newStore()`;
    t.run`fill(store, { live: 15000 })`;
    t.expect`[...store].length`.toBe(15_000, "A loop must give every live key, however many.");
    t.run`store.clock.advance(60000)`;
    t.expect`[...store].length`.toBe(0, "A loop must not show a dead key.");
    t.expect`store.size`.toBe(0, "A loop must expire every dead key, however many.");
  });
});
