// Each folder here holds what that version wrote. Never make one afresh: it stands for users' data.
import fs from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { RECORD, readRecord } from "../../runner/install/record.ts";
import { RewritingStore } from "../../solutions/08-rewrite/rewriting-store.ts";
import { offHeapTables } from "../../solutions/12-off-heap/off-heap-tables.ts";
import { FakeClock } from "../harness/fake-clock.ts";
import { temporaryFolder } from "../runner/install/releases.ts";

const RELEASE = join(import.meta.dirname, "0.1.0");
/** What is left of a history that has every kind of record in it. */
const STORED = {
  plain: "new",
  "€": "a\r\nb",
  "": "",
  bytes: "a\udcff",
  later: "1",
  kept: "2",
  left: "3",
  right: "4",
};

describe.each([
  ["Dict", undefined],
  ["OffHeapMap", offHeapTables()],
])("on a %s", (_name, tables) => {
  test.each(["log", "rewritten-log", "snapshot-and-log", "snapshot"])(
    "a %s opens whole",
    (kind) => {
      const folder = temporaryFolder();
      fs.cpSync(join(RELEASE, kind), folder, { recursive: true });
      const open = () =>
        RewritingStore.open(join(folder, "appendonly.aof"), { clock: new FakeClock(), tables });

      const store = open();
      expect(Object.fromEntries(store)).toEqual(STORED);
      expect([store.deadline("later"), store.deadline("kept")]).toEqual([1_060_000, null]);
      store.set("added", "5").close();

      const again = open();
      expect(Object.fromEntries(again)).toEqual({ ...STORED, added: "5" });
      again.close();
    },
  );
});

test("a course record opens whole", () => {
  const folder = temporaryFolder();
  const bytes = gunzipSync(fs.readFileSync(join(RELEASE, "course-record.json.gz")));
  fs.writeFileSync(join(folder, RECORD), bytes);
  const { version, files, installed } = JSON.parse(String(bytes));
  expect(readRecord(folder)).toEqual({ version, files, installed });
});
