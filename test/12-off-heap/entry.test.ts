import fc from "fast-check";
import { Arena } from "#work/12-off-heap/arena.ts";
import { createEntry, entryOf, nodeOf } from "#work/12-off-heap/entry.ts";
import { holdsText, shapeOf, writeText } from "#work/12-off-heap/packed-text.ts";
import { Page } from "#work/12-off-heap/page.ts";
import { budget, fail } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { brief } from "../harness/literal.ts";
import { suite } from "../harness/suite.ts";
import { keyText } from "../harness/views.ts";
import { countStringsBuilt } from "./support/cost-limits.ts";
import {
  addressText,
  bytesIn,
  entryAt,
  FIELD,
  HEAD_WORDS,
  shapeFor,
  textAt,
} from "./support/layout.ts";
import { checkedArena, pagesOf, raise } from "./support/page-rig.ts";
import { classFault } from "./support/rig.ts";
import { AWKWARD_TEXTS, anyText } from "./support/strings.ts";

const { task, example, large, property } = suite({
  ...{ Page, shapeOf, writeText, holdsText },
  ...{ Arena, createEntry, entryOf, nodeOf },
});

/** A used block may hold anything, so the tests' pages start full of this. */
const DIRT = 0xee;
const BYTES_DRAWN = 16;

function hex(bytes) {
  const shown = Array.from(bytes.subarray(0, BYTES_DRAWN), (byte) =>
    byte.toString(16).padStart(2, "0"),
  );
  return shown.join(" ") + (bytes.length > BYTES_DRAWN ? " …" : "");
}

function checkedShape(t, text) {
  const shape = shapeFor(text);
  const why = shape & 1 ? "wide: twice its length, plus 1" : "narrow: twice its length";
  t.expect`shapeOf(${text})`.toBe(shape, `This string is ${why}.`);
}

function checkedWrite(t, text, at) {
  const shape = shapeFor(text);
  const end = at + bytesIn(shape);
  const page = t.run`const page = new Page(1, ${Math.ceil(end / 4) + 2}, 1)`;
  t.run`page.bytes.fill(0xee)`;
  t.watch({
    views: () => [{ kind: "facts", title: "page.bytes", facts: [["from 0:", hex(page.bytes)]] }],
  });
  t.run`writeText(page, ${at}, ${shape}, ${text})`;
  const stored = textAt(page, at, shape);
  if (stored !== text) {
    const where =
      shape & 1
        ? `wide string goes in page.units, from index ${at / 2}`
        : `narrow string goes in page.bytes, from index ${at}`;
    const detail = `expected to read ${brief(text, 30)}, got ${brief(stored, 30)}`;
    fail(`This ${where}, unit by unit.`, detail);
  }
  const isSpoiled = (byte) => byte !== DIRT;
  if (page.bytes.subarray(0, at).some(isSpoiled) || page.bytes.subarray(end).some(isSpoiled)) {
    const detail = `it has ${end - at} bytes from byte ${at}, and another changed`;
    fail("writeText must leave its neighbours' bytes alone.", detail);
  }
}

function checkedHolds(t, text, at, other) {
  const headline =
    other === text
      ? "holdsText must recognise the string that is stored."
      : "holdsText must say no to any other string.";
  t.expect`holdsText(page, ${at}, ${shapeFor(text)}, ${other})`.toBe(other === text, headline);
}

/** Strings that differ from `text` by as little as they can. */
function nearMisses(text) {
  const flipped = (index, bit) =>
    text.slice(0, index) +
    String.fromCharCode(text.charCodeAt(index) ^ bit) +
    text.slice(index + 1);
  const longer = [`${text}\0`, `${text}\xee`, `${text}\ueeee`];
  if (text === "") return longer;
  const last = text.length - 1;
  return [...longer, text.slice(0, -1), flipped(0, 1), flipped(last >> 1, 0x100), flipped(last, 1)];
}

task("12.4", "shapeOf, writeText and holdsText", () => {
  example("a shape does not depend on the call before it", (t) => {
    for (const text of ["cat", "€5", "€5"]) checkedShape(t, text);
  });

  property("a string is wide if it has a unit above 255", anyText, checkedShape, {
    pinned: AWKWARD_TEXTS,
    runs: 20,
  });

  const placed = fc.record({ text: anyText, at: oneOf([4, 0, 2, 6]) });
  const pinned = [...AWKWARD_TEXTS, ..."é€".split("").map((unit) => unit.repeat(100))].map(
    (text, index) => ({ text, at: index % 3 ? 4 : 2 }),
  );
  property(
    "any string is written exactly, and in its own bytes",
    placed,
    (t, { text, at }) => checkedWrite(t, text, at),
    { pinned, runs: 20 },
  );

  property(
    "a stored string equals itself, and nothing else",
    fc.record({ stored: placed, steps: fc.array(anyText, { maxLength: 2 }) }),
    (t, { stored: { text, at }, steps }) => {
      checkedWrite(t, text, at);
      for (const other of [text, ...steps]) checkedHolds(t, text, at, other);
    },
    { pinned: pinned.map((stored) => ({ stored, steps: nearMisses(stored.text) })), runs: 20 },
  );

  property(
    "holdsText builds no string",
    fc.record({ unit: oneOf(["a", "€"]), length: oneOf([3, 100, 5000]) }),
    (t, { unit, length }) => {
      const text = unit.repeat(length);
      checkedWrite(t, text, 4);
      const shape = shapeFor(text);
      const built = countStringsBuilt(t, () => t.run`holdsText(page, 4, ${shape}, ${text})`);
      budget("holdsText must compare in place, and build no string.", "strings built", built, 0);
    },
    {
      runs: 0,
      pinned: [3, 100, 5000].flatMap((length) => ["a", "€"].map((unit) => ({ unit, length }))),
    },
  );

  const LENGTH = 35;
  property(
    "every unit counts, wherever it is",
    fc.record({ unit: oneOf(["a", "€"]), index: fc.nat(LENGTH - 1) }),
    (t, { unit, index }) => {
      const text = unit.repeat(LENGTH);
      const withUnit = (other) => text.slice(0, index) + other + text.slice(index + 1);
      checkedShape(t, withUnit("š"));
      checkedWrite(t, text, 2);
      checkedHolds(t, text, 2, withUnit(unit === "a" ? "b" : "₭"));
    },
    {
      runs: 0,
      pinned: ["a", "€"].flatMap((unit) =>
        Array.from({ length: LENGTH }, (_, index) => ({ unit, index })),
      ),
    },
  );

  example("an answer does not depend on the call before it", (t) => {
    checkedWrite(t, "ab", 4);
    checkedHolds(t, "ab", 4, "ab");
    t.run`writeText(page, 4, 4, "cd")`;
    checkedHolds(t, "cd", 4, "ab");
  });

  for (const unit of ["a", "é", "€"]) {
    large(`a string of ${unit} may be longer than any list of arguments, far into a page`, (t) => {
      const [length, at] = [140_000, 140_002];
      const text = unit.repeat(length);
      const withUnit = (index, other) => text.slice(0, index) + other + text.slice(index + 1);
      checkedShape(t, unit === "€" ? text : withUnit(length - 1, "€"));
      checkedWrite(t, text, at);
      checkedHolds(t, text, at, text);
      for (const index of [length - 1, 70_001]) checkedHolds(t, text, at, withUnit(index, "b"));
    });
  }
});

function blockView(page, offset) {
  const { words, bytes, number, blockWords } = page;
  const text = bytes.subarray(4 * (offset + HEAD_WORDS), 4 * (offset + blockWords));
  const facts = [
    ["keyShape:", String(words[offset + FIELD.keyShape])],
    ["valueShape:", String(words[offset + FIELD.valueShape])],
    ["after the node:", hex(text)],
  ];
  return { kind: "facts", title: `the block at ${number}:${offset}, class ${blockWords}`, facts };
}

/** Creates an entry for each pair, and reads every one of them back each time. */
function checkedEntries(t, pairs, offsetBits = 5) {
  const arena = t.run`const arena = new Arena({ offsetBits: ${offsetBits} })`;
  const made = new Map();
  const locate = (address) => [arena.pages[address >>> offsetBits], address % 2 ** offsetBits];
  let shown = null;
  t.watch({ views: () => (shown === null ? [] : [blockView(...locate(shown))]) });
  for (const [key, value] of pairs) {
    shown = null;
    const entry = t.run`createEntry(arena, ${key}, ${value})`;
    const used = checkedArena(arena);
    if (!used.has(entry) || made.has(entry)) {
      const detail = `got ${addressText(arena, entry)}, which is not the start of a new block`;
      fail("createEntry must return the address that allocate gave it.", detail);
    }
    made.set(entry, { key, value });
    budget("An entry is one block.", "blocks allocated", used.size - made.size + 1, 1);
    shown = entry;
    checkFields(...locate(entry), key, value);
    for (const [address, expected] of made) {
      const stored = entryAt(...locate(address));
      if (stored?.key === expected.key && stored.value === expected.value) continue;
      shown = address;
      fail("A new entry must leave the others alone.", `${keyText(expected.key)} has changed`);
    }
  }
}

function checkFields(page, offset, key, value) {
  for (const [field, text] of [
    ["keyShape", key],
    ["valueShape", value],
  ]) {
    const shape = page.words[offset + FIELD[field]];
    if (shape === shapeFor(text)) continue;
    fail(
      "An entry begins with two shapes.",
      `expected ${shapeFor(text)} in ${field}, got ${shape}`,
    );
  }
  raise(classFault(page, offset));
  const stored = entryAt(page, offset);
  if (stored.key === key && stored.value === value) return;
  fail(
    "The key goes at keyStart, and the value at valueStart, which reads the key's shape.",
    `expected ${brief([key, value], 40)}, got ${brief([stored.key, stored.value], 40)}`,
  );
}

task("12.5", "entryOf and createEntry", () => {
  example("entryOf leads from a node back to its entry", (t) => {
    for (const entry of [16, 21, 2 ** 16, 2 ** 31 - 5]) {
      const headline = "A node lies ENTRY.node words into its entry.";
      t.expect`entryOf(nodeOf(${entry}))`.toBe(entry, headline);
    }
  });

  example("an entry holds its key and its value", (t) => checkedEntries(t, [["key", "value"]]));

  const twice = (key, value) => ({ steps: Array(2).fill([key, value]) });
  property(
    "entries hold any strings, side by side",
    fc.record({ steps: fc.array(fc.tuple(anyText, anyText), { maxLength: 8 }) }),
    (t, { steps }) => checkedEntries(t, steps),
    {
      runs: 20,
      pinned: [
        twice("a", "€"),
        twice("€€€", "abc"),
        twice("", ""),
        twice("a", "x".repeat(200)),
        twice("€".repeat(100), "a"),
        { steps: AWKWARD_TEXTS.map((text, index) => [text, AWKWARD_TEXTS.at(-1 - index)]) },
      ],
    },
  );

  for (const [key, value] of [
    ["", "€€"],
    ["€€", ""],
  ]) {
    example(`a block that is used again holds nothing to trust (${brief([key, value])})`, (t) => {
      const arena = t.run`const arena = new Arena({ offsetBits: 5 })`;
      t.run`arena.free(createEntry(arena, "a", "b"))`;
      const offset = t.run`createEntry(arena, ${key}, ${value})` % 32;
      checkFields(pagesOf(arena)[0], offset, key, value);
    });
  }

  example("an entry may be far larger than its arena's pages", (t) => {
    checkedEntries(
      t,
      [
        ["a", "b"],
        ["abc", "€".repeat(30)],
      ],
      2,
    );
  });

  example("a full arena's error comes through", (t) => {
    t.run`const arena = new Arena({ offsetBits: 2, maxPages: 1 })`;
    t.run`createEntry(arena, "a", "b")`;
    const headline = "With no page left, let allocate's error through.";
    t.expect`createEntry(arena, "c", "d")`.toThrow(/^ArenaFullError/, headline);
  });

  large("a key and a value may be long, and may lie far into a page", (t) => {
    const pair = ["k".repeat(70_001), "€".repeat(70_000)];
    checkedEntries(t, [pair, pair, pair], 18);
  });
});
