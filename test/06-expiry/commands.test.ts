import { suite } from "../harness/suite.ts";
import { ModelledStore } from "./support/commands.ts";
import { RACES, survivesRace, withoutTimers } from "./support/races.ts";
import { agreesWithModel, inEveryState } from "./support/sequences.ts";
import { STORE_IMPORTS } from "./support/test-store.ts";

const { task, example, property } = suite(STORE_IMPORTS);

const THIRTY_DAYS = 30 * 24 * 60 * 60;

task("6.1", "put, putDeadline and drop", () => {
  example("a key with no deadline is only in values", (t) => {
    const store = new ModelledStore(t);
    store.put("a", "x", null);
    store.drop("a");
    store.drop("a");
  });

  example("a key with a deadline is in both tables, and leaves both", (t) => {
    const store = new ModelledStore(t);
    withoutTimers(() => store.put("a", "x", 1_000_010));
    store.drop("a");
  });

  example("a key that is not held gets no deadline", (t) => {
    const store = new ModelledStore(t);
    store.putDeadline("a", 1_000_010);
    store.putDeadline("a", null);
  });

  // A deadline of 0 is a deadline, and one in the past is stored like any other.
  const deadlines = [null, 1_000_010, 2_000_000, 1_000_000, 0, -1, 2 ** 42 + 1];
  const pinned = deadlines.flatMap((first) =>
    deadlines.map((second) => [
      ["put", "a", "x", first],
      ["put", "a", "", second],
      ["putDeadline", "a", first],
      ["putDeadline", "a", second],
      ["put", "a", "", first],
      ["drop", "a"],
    ]),
  );
  for (const key of ["", "__proto__", "A "]) {
    pinned.push([
      ["put", "a", "y", 0],
      ["put", key, "x", null],
      ["putDeadline", key, 0],
      ["drop", key],
      ["drop", key],
    ]);
  }
  agreesWithModel({ property }, ["put", "put", "putDeadline", "drop"], pinned);
});

task("6.2", "expireIfDead, get and delete", () => {
  example("a key lives until the very millisecond of its deadline", (t) => {
    const store = new ModelledStore(t);
    store.put("a", "x", 1_000_001);
    withoutTimers(() => store.expireIfDead("a"));
    store.advance(1);
    store.expireIfDead("a");
    store.expireIfDead("a");
  });

  example("a plain set takes the deadline away", (t) => {
    const store = new ModelledStore(t);
    store.set("a", "x", 1000);
    store.set("a", "y");
    store.advance(2000);
    store.get("a");
  });

  example("a second time to live replaces the first", (t) => {
    const store = new ModelledStore(t);
    store.set("a", "x", 1000);
    store.set("a", "y", 10_000);
    store.advance(2000);
    store.get("a");
  });

  agreesWithModel(
    { property },
    ["set", "set", "advance", "advance", "jump", "expireIfDead", "get", "has", "delete"],
    [
      ...inEveryState(["expireIfDead", "a"]),
      ...inEveryState(["get", "a"]),
      ...inEveryState(["delete", "a"], ["delete", "b"]),
      ...inEveryState(["set", "a", "y", null]),
    ],
  );

  example("after the clock is set back, a new key lives", (t) => {
    const store = new ModelledStore(t);
    store.set("a", "x", 1000);
    store.advance(5000);
    store.get("a");
    store.jump(-4000);
    store.set("b", "y", 1000);
    store.get("b");
  });

  example("onExpire may expire another key", (t) => {
    new ModelledStore(t).fill({ dead: 2 });
    t.run`const heard = []`;
    t.run`store.onExpire = (key) => heard.push(key) && store.get("dead1")`;
    t.run`store.get("dead0")`;
    t.expect`heard`.toBe(["dead0", "dead1"], "Call onExpire for every key that is expired.");
  });

  example("onExpire may set the key again", (t) => {
    const store = new ModelledStore(t);
    store.put("a", "x", 0);
    t.run`store.onExpire = (key) => store.put(key, "y", 2000000)`;
    t.expect`store.expireIfDead("a")`.toBe(true, "The key was dead, so the answer is true.");
    t.expect`[store.get("a"), store.deadlines.get("a")]`.toBe(
      ["y", 2_000_000],
      "onExpire comes last, so what it puts in the store must stay.",
    );
  });

  survivesRace({ property }, RACES.expireIfDead);
  survivesRace({ property }, RACES.get);
  survivesRace({ property }, RACES.delete);
});

task("6.3", "pexpire and persist", () => {
  example("a key can be given 30 days", (t) => {
    const store = new ModelledStore(t);
    store.set("a", "x");
    withoutTimers(() => store.expire("a", THIRTY_DAYS));
    store.advance(THIRTY_DAYS * 1000 - 1);
    store.get("a");
    store.advance(1);
    store.get("a");
  });

  example("persist cannot save a key whose deadline passed unseen", (t) => {
    const store = new ModelledStore(t);
    store.set("a", "x", 10);
    store.advance(10);
    store.persist("a");
  });

  for (const ms of [0, -1]) {
    example(`${ms} ms deletes the key`, (t) => {
      new ModelledStore(t).set("a", "x");
      t.run`store.pexpire("a", ${ms})`;
      t.expect`store.size`.toBe(0, "With zero ms or less, pexpire must delete the key at once.");
    });
  }

  example("a fraction of a millisecond is rounded", (t) => {
    const store = new ModelledStore(t);
    store.set("a", "x");
    store.pexpire("a", 1.5);
    store.pexpire("a", 10.25);
  });

  example("0.6 ms counts as 1", (t) => {
    new ModelledStore(t).set("a", "x");
    t.run`store.pexpire("a", 0.6)`;
    t.expect`store.deadlines.get("a")`.toBe(
      1_000_001,
      "deadlineAfter rounds 0.6 up to 1, so the key must live for 1 ms.",
    );
  });

  for (const ms of [Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 2 ** 53]) {
    example(`${ms} ms is refused, and changes nothing`, (t) => {
      const store = new ModelledStore(t);
      store.set("a", "x", 10);
      const headline = "A bad time must be refused. deadlineAfter does that for you.";
      t.expect`store.pexpire("a", ${ms})`.toThrow(/^RangeError/, headline);
      store.compare();
    });

    example(`${ms} ms is refused for a missing key too`, (t) => {
      new ModelledStore(t);
      const headline = "Begin with deadlineAfter, so that a bad time is refused whatever the key.";
      t.expect`store.pexpire("a", ${ms})`.toThrow(/^RangeError/, headline);
    });
  }

  agreesWithModel(
    { property },
    ["set", "set", "advance", "advance", "jump", "get", "pexpire", "pexpire", "persist"],
    [
      ...[1000, 1, 0, -1].flatMap((ms) => inEveryState(["pexpire", "a", ms])),
      ...[10, 2 ** 32, 2 ** 45 + 1, 1 - 2 ** 32].map((ms) => [
        ["set", "a", "x", 10],
        ["pexpire", "a", ms],
      ]),
      ...inEveryState(["persist", "a"], ["persist", "a"]),
    ],
  );
  survivesRace({ property }, RACES.pexpire);
  survivesRace({ property }, RACES.shortPexpire);
  survivesRace({ property }, RACES.zeroPexpire);
  survivesRace({ property }, RACES.persist);
});

task("6.4", "pttl and ttl", () => {
  example("ten seconds, less a millisecond, are still ten seconds", (t) => {
    const store = new ModelledStore(t);
    store.set("a", "x");
    store.expire("a", 10);
    store.advance(1);
    store.pttl("a");
    store.ttl("a");
  });

  example("30 days are 2592000 seconds", (t) => {
    const store = new ModelledStore(t);
    store.set("a", "x");
    store.expire("a", THIRTY_DAYS);
    store.ttl("a");
    store.pttl("a");
  });

  example("after a plain set, a key has no time to live", (t) => {
    const store = new ModelledStore(t);
    store.set("a", "x");
    store.expire("a", 1);
    store.set("a", "y");
    store.advance(2000);
    store.ttl("a");
    store.get("a");
  });

  agreesWithModel(
    { property },
    ["set", "set", "advance", "jump", "pexpire", "persist", "pttl", "pttl", "ttl", "ttl"],
    [
      ...inEveryState(["pttl", "a"]),
      ...inEveryState(["ttl", "a"]),
      // The clock starts on a whole second, which would hide the rounding of a moment.
      ...[1499, 1500, 2500, 499, 500, 2, 2 ** 32, 2 ** 45 + 1].flatMap((ms) =>
        [[], [["advance", 700]]].map((start) => [
          ...start,
          ["set", "a", "x", ms],
          ["ttl", "a"],
          ["pttl", "a"],
          ["advance", 1],
          ["pttl", "a"],
        ]),
      ),
    ],
  );
  survivesRace({ property }, RACES.pttl);
  survivesRace({ property }, RACES.ttl);
});
