// What any `ScanTable` promises, tested through that interface and a rig alone.
import fc from "fast-check";
import { budget, fail } from "../../harness/failure.ts";
import { oneOf } from "../../harness/keys.ts";
import { brief } from "../../harness/literal.ts";
import { raw } from "../../harness/steps.ts";
import type { Suite } from "../../harness/suite.ts";
import { Trace } from "../../harness/trace.ts";
import { ChangingTable, knownStories, type ScanRig, type Story, stories } from "./scan-rig.ts";

type Definers = Pick<Suite, "example" | "property">;

/** A scan or a loop in progress. */
interface Walk {
  isOver: boolean;
  step(): void;
}

/** No table in these tests has nearly this many buckets or keys. */
const MOST_STEPS = 2000;
const MOST_KEYS_PER_STEP = 64;
const LAST_CURSOR = 2 ** 32 - 1;
const RUNS = 10;

/** The scan guarantee, the size of a step, and that any 32-bit number is a cursor. */
export function keepsScanGuarantee<Options>(
  { example, property }: Definers,
  rig: ScanRig<Options>,
): void {
  for (const [index, options] of rig.evenOptions.entries()) {
    example(`a scan takes a large table a few keys at a time (${index + 1})`, (t) => {
      const scan = new Scan(t, new ChangingTable(t, rig, options, 200), 0);
      scan.mostPerStep = MOST_KEYS_PER_STEP;
      finish(t, scan);
    });
  }

  property(
    "a scan visits each key that is there throughout, whatever happens between its steps",
    stories(rig),
    (t, story) => tell(t, rig, story, (table) => new Scan(t, table, 0)),
    { pinned: knownStories(rig), runs: RUNS },
  );

  const cursors = [1, 100, 2 ** 31 - 1, 2 ** 31, 0xdeadbeef, LAST_CURSOR];
  property(
    "any 32-bit number is a cursor, and leads on to 0",
    fc.record({
      options: oneOf(rig.evenOptions),
      size: fc.nat(40),
      cursor: fc.integer({ min: 1, max: LAST_CURSOR }),
    }),
    (t, { options, size, cursor }) =>
      finish(t, new Scan(t, new ChangingTable(t, rig, options, size), cursor)),
    {
      pinned: cursors.map((cursor) => ({ options: rig.evenOptions[0], size: 10, cursor })),
      runs: 5,
    },
  );
}

/** A loop may change the table, may be left at any point, and never holds a rehash up. */
export function survivesChangingLoops<Options>(
  { example, property }: Definers,
  rig: ScanRig<Options>,
): void {
  property(
    "a loop gives each key that is there throughout once, and none that has gone",
    stories(rig),
    (t, story) => tell(t, rig, story, (table) => new Loop(t, table, "loop")),
    { pinned: knownStories(rig), runs: RUNS },
  );

  example("a loop can delete each key that it is given", (t) => {
    new ChangingTable(t, rig, rig.evenOptions[0], 40).model.clear();
    t.run`for (const key of map.keys()) map.delete(key)`;
  });

  for (const [index, options] of [rig.evenOptions[0], ...rig.pinnedOptions].entries()) {
    example(`two loops do not disturb each other (${index + 1})`, (t) => {
      const table = new ChangingTable(t, rig, options, 6);
      const outer = new Loop(t, table, "outer");
      advance(t, outer, 2);
      finish(t, new Loop(t, table, "inner"));
      finish(t, outer);
    });
  }

  const exits = [
    ["left early", "for (const entry of map) break"],
    ["abandoned", "map.entries().next()"],
  ];
  for (const [index, options] of rig.evenOptions.entries()) {
    for (const [how, exit] of exits) {
      example(`a rehash still ends after a loop is ${how} (${index + 1})`, (t) => {
        const table = new ChangingTable(t, rig, options, sizeInMidRehash(t, rig, options));
        const { size } = table.map;
        t.run`${raw(exit)}`;
        table.change(["get", 2 * size, 0]);
        if (rig.isRehashing(table.map)) {
          fail(`A rehash must still end after a loop is ${how}.`, "it is still under way");
        }
      });
    }
  }

  example("the table still grows after a loop is abandoned", (t) => {
    const table = new ChangingTable(t, rig, rig.evenOptions[0], 2);
    t.run`map.entries().next()`;
    const { buckets } = table.map.info();
    table.set(2, 16 * buckets);
    if (table.map.info().buckets === buckets) {
      fail("A loop must not stop the table from growing.", `it still has ${buckets} buckets`);
    }
  });

  example("the table still shrinks after a loop is abandoned", (t) => {
    const table = new ChangingTable(t, rig, rig.evenOptions[0], 20);
    const { buckets } = table.map.info();
    t.run`map.entries().next()`;
    table.change(["delete", 20, 0]);
    table.change(["idle", 1, 0]);
    if (table.map.info().buckets >= buckets || rig.isRehashing(table.map)) {
      fail("A loop must not stop the table from shrinking.", "the shrink has not happened");
    }
  });
}

/** Plays a story, and then takes the walk to its end. */
function tell<Options>(
  t: Trace,
  rig: ScanRig<Options>,
  { options, size, steps }: Story<Options>,
  begin: (table: ChangingTable<Options>) => Walk,
): void {
  const table = new ChangingTable(t, rig, options, size);
  const walk = begin(table);
  for (const turn of steps) {
    if (turn[0] === "walk") advance(t, walk, turn[1]);
    else table.change(turn);
    if (walk.isOver) return;
  }
  finish(t, walk);
}

function advance(t: Trace, walk: Walk, count: number): void {
  t.loop(count, () => walk.isOver || walk.step());
}

function finish(t: Trace, walk: Walk): void {
  advance(t, walk, MOST_STEPS);
  if (!walk.isOver) fail("A scan or a loop must come to an end.", "it is still going");
}

/** The first number of keys that leaves a table in mid-rehash. It tries them on a spare table. */
function sizeInMidRehash<Options>(t: Trace, rig: ScanRig<Options>, options: Options): number {
  const spare = new Trace(t.scope);
  rig.create(spare, options);
  const { map } = spare.scope;
  for (let size = 1; size <= MOST_STEPS; size++) {
    map.set(`k${size - 1}`, rig.values?.[0] ?? 1);
    if (rig.isRehashing(map)) return size;
  }
  return fail("No insert ever left a rehash under way.");
}

class Scan<Options> implements Walk {
  isOver = false;
  mostPerStep = Infinity;
  private readonly seen = new Set<unknown>();

  constructor(
    private readonly t: Trace,
    private readonly table: ChangingTable<Options>,
    private readonly start: number,
  ) {
    t.run`let cursor = ${start}`;
    t.run`const seen = []`;
    t.run`const visit = (key, value) => seen.push([key, value])`;
  }

  step(): void {
    const { t, table, seen } = this;
    const before = t.scope.seen.length;
    const cursor = t.run`cursor = map.scan(cursor, visit)`;
    if (!Number.isInteger(cursor) || cursor < 0 || cursor > LAST_CURSOR) {
      const detail = `expected a whole number from 0 to 2^32 - 1, got ${brief(cursor, 40)}`;
      fail("scan must return the next cursor.", detail);
    }
    const entries: [unknown, unknown][] = t.scope.seen.slice(before);
    budget("One scan step must visit only a few keys.", "keys", entries.length, this.mostPerStep);
    for (const [key, value] of entries) {
      table.checkEntry("A scan", key, value);
      seen.add(key);
    }
    this.isOver = cursor === 0;
    if (this.isOver && this.start === 0) table.checkNoneMissed("A scan", seen);
  }
}

class Loop<Options> implements Walk {
  isOver = false;
  private readonly seen = new Set<unknown>();

  constructor(
    private readonly t: Trace,
    private readonly table: ChangingTable<Options>,
    private readonly name: string,
  ) {
    t.run`const ${raw(name)} = map.entries()`;
  }

  step(): void {
    const { t, table, seen } = this;
    const { done, value: entry } = t.run`${raw(this.name)}.next()`;
    if (done) {
      this.isOver = true;
      table.checkNoneMissed("A loop", seen);
      return;
    }
    const [key, value] = entry;
    table.checkEntry("A loop", key, value);
    if (seen.has(key) && table.constant.has(key)) {
      fail("A loop gave the same key twice.", `got ${brief(key)} again`);
    }
    seen.add(key);
  }
}
