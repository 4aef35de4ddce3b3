import fc from "fast-check";
import { RespParser } from "#work/09-protocol/resp-parser.ts";
import { addTo, del, get, mset } from "#work/09-protocol/string-commands.ts";
import { budget, fail } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { brief } from "../harness/literal.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { bytes, resp } from "../harness/wire.ts";
import { quoted, storeViews } from "./support/rig.ts";
import { answer, newContext } from "./support/test-context.ts";

const imports = { get, mset, del, addTo, newContext, answer, RespParser, bytes };
const { task, example, property } = suite(imports);

const OK = { kind: "status", text: "OK" };
const error = (text) => ({ kind: "error", text: `ERR ${text}` });
const MOST = 2n ** 63n - 1n;
const INTEGERS = ["1", "-1", "9007199254740992", `${MOST - 1n}`, `${MOST}`, `${-MOST}`];
const VALUES = [...INTEGERS, "", "x", "01", " 1", "1.0", `${MOST + 1n}`];

const key = oneOf(["a", "b", "__proto__"]);
const value = oneOf(VALUES);
const step = fc.oneof(
  fc.tuple(fc.constant("get"), key),
  fc.tuple(fc.constant("plant"), key, value),
  fc.tuple(fc.constant("mset"), fc.array(fc.tuple(key, value), { minLength: 1, maxLength: 3 })),
  fc.tuple(fc.constant("del"), fc.array(key, { minLength: 1, maxLength: 3 })),
  fc.tuple(fc.constant("add"), key, oneOf([1n, -1n, 0n, MOST])),
  fc.tuple(fc.constant("wait"), oneOf([400, 1000])),
);

function begin(t) {
  t.run`const context = newContext()`;
  t.watch({ views: () => storeViews(t.scope.context) });
  return t.scope.context;
}

/** Each verb runs its step on the store and on the model, and says if it changes the store. */
const VERBS = {
  get(t, model, key) {
    const headline = "GET gives the value, or null if the key is missing or dead.";
    t.expect`get(context, ["GET", ${key}])`.toBe(model.get(key)?.value ?? null, headline);
    return false;
  },
  plant(t, model, key, value) {
    model.set(key, { value, deadline: t.scope.context.clock.now() + 1000 });
    t.run`context.store.set(${key}, ${value}, { ttlMs: 1000 })`;
    return true;
  },
  mset(t, model, pairs) {
    for (const [key, value] of pairs) model.set(key, { value, deadline: null });
    t.expect`mset(context, ${["MSET", ...pairs.flat()]})`.toBe(OK, "MSET gives OK.");
    return true;
  },
  del(t, model, keys) {
    const count = keys.filter((key) => model.delete(key)).length;
    const headline = "DEL counts the live keys that it deletes, each of them once.";
    t.expect`del(context, ${["DEL", ...keys]})`.toBe(count, headline);
    return count > 0;
  },
  add(t, model, key, amount) {
    const { value = "0", deadline = null } = model.get(key) ?? {};
    const call = t.expect`addTo(context, ${key}, ${raw(`${amount}n`)})`;
    if (!/^(0|-?[1-9]\d*)$/.test(value) || BigInt(value) > MOST) {
      const headline = "A value that parseInteger does not take is NOT_AN_INTEGER.";
      call.toBe(error("value is not an integer or out of range"), headline);
      return false;
    }
    const sum = BigInt(value) + amount;
    if (sum !== BigInt.asIntN(64, sum)) {
      call.toBe(error("increment or decrement would overflow"), "A sum past 64 bits is OVERFLOW.");
      return false;
    }
    model.set(key, { value: String(sum), deadline });
    call.toBe(sum, "addTo gives the exact sum, as a bigint.");
    return true;
  },
  wait(t, model, ms) {
    t.run`context.clock.advance(${ms})`;
    for (const [key, { deadline }] of model) {
      if (deadline !== null && deadline <= t.scope.context.clock.now()) model.delete(key);
    }
    return false;
  },
};

function requireSame({ store, clock }, model) {
  const { values, deadlines } = store.keyspace;
  for (const key of new Set([...model.keys(), ...values.keys()])) {
    const deadline = deadlines.get(key) ?? null;
    const isLive = values.has(key) && (deadline === null || deadline > clock.now());
    const [wanted, got] = [
      model.get(key),
      isLive ? { value: values.get(key), deadline } : undefined,
    ];
    if (wanted?.value !== got?.value) {
      const detail = `expected ${brief(key)} to hold ${brief(wanted?.value)}, got ${brief(got?.value)}`;
      fail("The store does not hold what it should.", detail);
    }
    if (wanted?.deadline !== got?.deadline) {
      const detail = `expected ${wanted.deadline}, got ${got.deadline}`;
      fail("A deadline is wrong. MSET clears it, and addTo keeps it.", detail);
    }
  }
}

task("9.7", "get, mset, del and addTo", () => {
  const pairs = [
    ["a", "1"],
    ["b", "x"],
    ["a", ""],
  ];
  property(
    "the commands behave like the model, and each is one change",
    fc.record({ steps: fc.array(step, { maxLength: 12 }) }),
    (t, { steps }) => {
      const context = begin(t);
      const model = new Map();
      let commits = 0;
      const { log } = context.store;
      const commit = log.commit.bind(log);
      log.commit = (records) => {
        commits++;
        commit(records);
      };
      for (const [verb, ...args] of steps) {
        commits = 0;
        const before = JSON.stringify([...model]);
        const changes = Number(VERBS[verb](t, model, ...args));
        requireSame(context, model);
        const headline = "A command is one commit, or none if it changes nothing.";
        budget(headline, "commits", commits, changes);
        if (commits < changes && JSON.stringify([...model]) !== before)
          fail("A change went round the log.", "expected a commit, got none");
      }
    },
    {
      pinned: [
        [
          ["get", "a"],
          ["mset", pairs],
          ["get", "a"],
          ["del", ["a", "a", "b"]],
          ["del", ["a"]],
        ],
        [
          ["plant", "a", "1"],
          ["wait", 400],
          ["add", "a", 1n],
          ["mset", [["a", "1"]]],
        ],
        ...[
          ["get", "a"],
          ["del", ["a"]],
          ["add", "a", 1n],
        ].map((last) => [["plant", "a", "1"], ["wait", 1000], last]),
        [
          [
            "mset",
            [
              ["a", "1"],
              ["b", "1"],
            ],
          ],
          ["del", ["b"]],
        ],
        ...VALUES.map((text) => [
          ["plant", "a", text],
          ["add", "a", 1n],
        ]),
        [
          ["plant", "a", `${-MOST}`],
          ["add", "a", -1n],
          ["add", "a", -1n],
        ],
      ].map((steps) => ({ steps })),
      runs: 40,
    },
  );

  example("a key without a value changes nothing", (t) => {
    begin(t);
    t.expect`mset(context, ["MSET", "a", "1", "b"])`.toBe(
      error("wrong number of arguments for 'mset' command"),
      'A key without a value is wrongArity("mset").',
    );
    t.expect`context.store.size`.toBe(0, "An MSET that is turned away must store nothing.");
  });

  example("a key may be spelled like its command", (t) => {
    begin(t);
    t.run`context.store.set("DEL", "1")`;
    t.expect`del(context, ["DEL", "a"])`.toBe(0, "args[0] is the command's name, and not a key.");
  });

  example("awkward values go from bytes to bytes", (t) => {
    begin(t);
    t.run`const parser = new RespParser()`;
    for (const value of ["a\r\nb", "*foo", "", "\xe2\x82\xac", "\xff"]) {
      t.run`answer(context, parser, bytes(${quoted(resp(["MSET", "a", value]))}))`;
      t.expect`answer(context, parser, bytes("GET a\r\nPING\r\n")).toString("latin1")`.toBe(
        `$${value.length}\r\n${value}\r\n+PONG\r\n`,
        "A value must come back exactly, and leave the next reply alone.",
      );
    }
  });
});
