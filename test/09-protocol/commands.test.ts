import fc from "fast-check";
import { execute } from "#work/09-protocol/execute.ts";
import { RespParser } from "#work/09-protocol/resp-parser.ts";
import { addTo, del, get, mset } from "#work/09-protocol/string-commands.ts";
import { budget } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { suite } from "../harness/suite.ts";
import { bytes, resp } from "../harness/wire.ts";
import { begin, followModel, MOST } from "./support/command-model.ts";
import { quoted } from "./support/rig.ts";
import { answer, newContext } from "./support/test-context.ts";

const imports = { get, mset, del, addTo, execute, newContext, answer, RespParser, bytes };
const { task, example, property, large } = suite(imports);

const error = (text) => ({ kind: "error", text: `ERR ${text}` });
const INTEGERS = ["1", "-1", "9007199254740992", `${MOST - 1n}`, `${MOST}`, `${-MOST}`];
const VALUES = [
  ...INTEGERS,
  "",
  "x",
  "01",
  " 1",
  "1.0",
  "-0",
  "+1",
  "1e3",
  "0x1",
  `${MOST + 1n}`,
  `${-MOST - 2n}`,
];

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

task("9.7", "get, mset, del and addTo", () => {
  const pairs = [
    ["a", "1"],
    ["b", "x"],
    ["a", ""],
  ];
  property(
    "the commands behave like the model, and each is one change",
    fc.record({ steps: fc.array(step, { maxLength: 12 }) }),
    (t, { steps }) => followModel(t, steps),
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
          ["mset", [["a", ""]]],
          ["mset", pairs],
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
        [
          ["plant", "a", String(Number.MAX_SAFE_INTEGER)],
          ["add", "a", 2n],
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
        [
          ["plant", "a", "1"],
          ["mset", [["a", "1"]]],
          ["add", "a", 1n],
          ["get", "a"],
        ],
        [
          ["wait", 2 ** 41],
          ["plant", "a", "1"],
          ["wait", 999],
          ["add", "a", 1n],
        ],
        [
          ["plant", "a", "1"],
          ["wait", 1000],
          ["plant", "b", ""],
          ["del", ["a", "b", "c", "b"]],
        ],
        [
          [
            "mset",
            [
              ["a", "b"],
              ["b", "a"],
              ["A", " ä "],
            ],
          ],
          ["get", "A"],
          ["del", ["a", "A", "b"]],
        ],
        ...[0n, MOST, -MOST - 1n, 2n ** 53n + 1n].map((amount) => [
          ["add", "a", amount],
          ["add", "a", amount],
        ]),
        ...["", "__proto__", "constructor"].map((key) => [
          ["get", key],
          ["mset", [[key, "1"]]],
          ["add", key, 1n],
          ["get", key],
          ["del", [key]],
        ]),
        ...[
          ["MSET", "a", "2", "b", "2"],
          ["DEL", "a"],
          ["INCR", "a"],
        ].map((args) => [
          ["plant", "a", "1"],
          ["onFullDisk", args],
          ["mset", [["c", "1"]]],
          ["del", ["c"]],
          ["add", "a", 1n],
        ]),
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

  large("a command with very many keys is still one change", (t) => {
    const { store } = t.run`const context = newContext()`;
    let commits = 0;
    // The log and the tables are the work of earlier chapters, and would take most of the time.
    Object.assign(store.keyspace, { values: new Map(), deadlines: new Map() });
    store.log.commit = () => commits++;
    const headline = "A command is one commit, however many keys it has.";
    t.run`const keys = Array.from({ length: 150000 }, (_, n) => "k" + n)`;
    t.run`const args = ["MSET"]`;
    t.run`for (const key of keys) args.push(key, "x")`;
    t.run`mset(context, args)`;
    budget(headline, "commits", commits, 1);
    t.expect`context.store.size`.toBe(150_000, "MSET must store every pair, however many.");
    t.expect`del(context, ["DEL", ...keys])`.toBe(
      150_000,
      "DEL must delete every key, however many.",
    );
    budget(headline, "commits", commits - 1, 1);
  });
});
