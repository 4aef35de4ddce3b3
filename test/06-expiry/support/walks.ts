import { isDeepStrictEqual } from "node:util";
import { budget, fail } from "../../harness/failure.ts";
import { brief } from "../../harness/literal.ts";
import type { Model } from "./model.ts";

type Pair = [key: string, value: string];

/** Runs a whole loop over the store, and checks what it yields and what it expires. */
export function checkEntries(model: Model): void {
  const met = [...model.entries.keys()];
  const dead = met.filter((key) => model.meet(key));
  model.meter.reset();
  const pairs = model.keepingCursor(() => model.t.run`[...store]`);
  comparePairs("A loop", pairs, livePairs(model, met), dead);
  model.limitLookups("entries", met.length);
  model.compare();
}

/** Runs one scan step, and checks it against the step that `values` took underneath. */
export function checkScan(model: Model, cursor: number): void {
  const { t, store, meter } = model;
  if (t.scope.seen === undefined) t.run`const seen = []`;
  else if (t.scope.seen.length > 0) t.run`seen.length = 0`;
  meter.reset();
  const next = model.keepingCursor(
    () => t.run`store.scan(${cursor}, (key, value) => seen.push([key, value]))`,
  );

  const headline = "scan must take one scan step over values, from the cursor that it is given.";
  budget(headline, "keys walked", meter.walked, 0);
  budget(headline, "scan steps", meter.steps.length, 1);
  const [step] = meter.steps;
  if (step === undefined && model.entries.size === 0 && next === 0) return;
  if (step?.table !== store.values) fail(headline, "values.scan was not called");
  if (step.from !== cursor) fail(headline, `expected ${cursor}, got ${brief(step.from)}`);
  if (next !== step.to) {
    fail(
      "scan must return the cursor that values.scan gave.",
      `expected ${step.to}, got ${brief(next)}`,
    );
  }
  const dead = step.keys.filter((key) => model.meet(key));
  comparePairs("A scan step", t.scope.seen, livePairs(model, step.keys), dead);
  model.limitLookups("scan", step.keys.length);
  model.compare();
}

function livePairs({ entries }: Model, keys: string[]): Pair[] {
  return keys.flatMap((key): Pair[] => {
    const entry = entries.get(key);
    return entry === undefined ? [] : [[key, entry.value]];
  });
}

/** Names the first key that is wrong, since the whole list may be long. */
function comparePairs(what: string, actual: unknown[], expected: Pair[], dead: string[]): void {
  const wanted = new Map(expected);
  const given = new Set<string>();
  for (const pair of actual) {
    const key = Array.isArray(pair) ? pair[0] : pair;
    if (dead.includes(key)) fail(`${what} must not show a dead key.`, `got ${brief(pair)}`);
    if (given.has(key)) fail(`${what} must give each key only once.`, `got ${brief(key)} twice`);
    if (!wanted.has(key) || !isDeepStrictEqual(pair, [key, wanted.get(key)])) {
      fail(`${what} must give each live key with its value.`, `got ${brief(pair)}`);
    }
    given.add(key);
  }
  const missed = expected.find(([key]) => !given.has(key));
  if (missed !== undefined) fail(`${what} missed a live key.`, `expected ${brief(missed)} too`);
}
