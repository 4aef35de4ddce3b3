import fc from "fast-check";
import { publish } from "#work/08-rewrite/draft.ts";
import { RewritingStore } from "#work/08-rewrite/rewriting-store.ts";
import { afterRecords } from "../07-aof/support/model.ts";
import { heldBy, logBytes, requireOpenFiles, requireSyncMode } from "../07-aof/support/rig.ts";
import { fail } from "../harness/failure.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { snapshotHeader } from "./support/format.ts";
import {
  anyCrash,
  crashIn,
  EVERY_CRASH,
  FAILURES,
  requirePublished,
} from "./support/publishing.ts";
import {
  mustWork,
  newDisk,
  recordsIn,
  requireContents,
  requireFiles,
  TOOLS,
} from "./support/rig.ts";

const { task, example, property } = suite({ ...TOOLS, publish, RewritingStore });

function savedStore(t) {
  const disk = newDisk(t);
  t.run`const store = storeOn(disk)`;
  t.run`store.set("a", "1").save()`;
  return disk;
}

function fileAndDraft(t) {
  const disk = newDisk(t);
  t.run`disk.plant("data/file", header(), change(setOf("a", "old")))`;
  t.run`const draft = new Draft(disk, "data/draft")`;
  t.run`draft.add(Buffer.concat([header(), change(setOf("a", "new"))]))`;
  return disk;
}

function requireSaved(t) {
  const saved = afterRecords(new Map(), recordsIn(t.scope.disk, "log.snapshot"));
  requireContents(
    saved,
    heldBy(t.scope.store.keyspace),
    "The snapshot must hold what memory does.",
  );
}

const PUBLISH = 'publish(draft, "data/file")';
const DIRECTORY_FAILURES = ["EIO", "EINVAL"].map((code) => [
  `the directory's sync gives ${code}`,
  `disk.failNext("syncDirectory", 1, "${code}")`,
  new RegExp(`^Error: ${code}`),
]);

task("8.3", "publish and save", () => {
  example("publish takes its steps in order, and leaves the file open", (t) => {
    const disk = fileAndDraft(t);
    requirePublished(t, PUBLISH, "data/file");
    requireOpenFiles(disk, 1, "publish must leave the file open. A log will go on in it.");
  });

  property(
    "a power cut in publish leaves the old file or the new",
    anyCrash,
    (t, crash) => {
      fileAndDraft(t);
      crashIn(t, PUBLISH, "data/file", crash);
    },
    { pinned: EVERY_CRASH, runs: 0 },
  );

  for (const [when, spoil, error] of [...FAILURES, ...DIRECTORY_FAILURES]) {
    example(`when ${when}, publish lets the error through`, (t) => {
      const disk = fileAndDraft(t);
      t.run`${raw(spoil)}`;
      t.expect`${raw(PUBLISH)}`.toThrow(error, "publish must let the disk's error through.");
      const headline =
        "publish must leave the draft alone after an error. Its caller will ask about it.";
      requireOpenFiles(disk, 1, headline);
      if (!spoil.includes("syncDirectory"))
        requireFiles(disk, ["data/draft", "data/file"], headline);
    });
  }

  example("save writes a snapshot beside the log, and leaves the log alone", (t) => {
    const disk = savedStore(t);
    requireFiles(disk, ["log", "log.snapshot"], "save must leave just these two files.");
    requireOpenFiles(disk, 1, "save must close its draft. Only the log stays open.");
    requireSaved(t);
    if (logBytes(disk).length !== 61) fail("save must leave the log as it is.");
    const header = snapshotHeader({ position: { createdAt: 1_000_000, size: 61 } });
    if (!header.equals(disk.peek("log.snapshot").bytes.subarray(0, header.length))) {
      fail("The snapshot's header must hold the store's position().");
    }
  });

  example("the draft and the snapshot go beside the log, wherever it is", (t) => {
    const disk = newDisk(t, { check: false });
    t.run`const shop = RewritingStore.open("data/shop", { disk })`;
    requirePublished(t, "shop.save()", "data/shop.snapshot");
    const path = disk.calls.findLast(({ name }) => name === "create").path;
    if (path !== "data/shop.saving") {
      const headline =
        "The draft belongs at savingPath(log.path). Under another name, it may clash with a rewrite's.";
      fail(headline, `expected data/shop.saving, got ${path}`);
    }
    requireFiles(
      disk,
      ["data/shop", "data/shop.snapshot"],
      "The snapshot belongs at snapshotPath(log.path).",
    );
  });

  for (const fsyncMode of ["data", "meta", "full"]) {
    example(`save asks for a sync of the kind "${fsyncMode}"`, (t) => {
      const disk = newDisk(t);
      t.run`storeOn(disk, ${{ fsyncMode }}).save()`;
      requireSyncMode(disk, [fsyncMode], "The draft must be given the log's fsyncMode.");
    });
  }

  for (const [when, spoil, error] of [
    ...FAILURES,
    ...DIRECTORY_FAILURES,
    ["the draft cannot be made", 'disk.failNext("create")', /^Error: EIO/],
    ["position() cannot read the log", 'disk.failNext("read")', /^Error: EIO/],
    [
      "writeSnapshot fills the disk",
      'store.set("a", "v".repeat(70000)); disk.room = 10',
      /^Error: ENOSPC/,
    ],
  ]) {
    example(`when ${when}, save throws, leaves no draft, and can be tried again`, (t) => {
      const disk = savedStore(t);
      for (const step of spoil.split("; ")) t.run`${raw(step)}`;
      t.expect`store.save()`.toThrow(
        error,
        "A save that did not work must throw the disk's error.",
      );
      requireFiles(disk, ["log", "log.snapshot"], "A snapshot must still be there.");
      requireOpenFiles(disk, 1, "save must close its draft, even when it throws.");
      if (disk.room !== Infinity) t.run`disk.room = Infinity`;
      mustWork(
        "A save that failed must leave the store usable.",
        () => t.run`store.set("a", "2").save()`,
      );
      requireSaved(t);
    });
  }

  for (const options of [{}, { aofEnabled: false }, { appendfsync: "pertick" }]) {
    example(`with ${JSON.stringify(options)}, each save holds memory as it is then`, (t) => {
      const disk = newDisk(t);
      t.run`const store = storeOn(disk, ${options})`;
      for (const write of ['set("a", "1")', 'set("a", "2")', "clear()"]) {
        t.run`store.${raw(write)}`;
        mustWork(
          "With the log off, only position() knows the position.",
          () => t.run`store.save()`,
        );
        requireSaved(t);
      }
      if (options.aofEnabled === false)
        requireFiles(disk, ["log.snapshot"], "With the log off, there is only the snapshot.");
    });
  }

  example("a save in mid-rewrite works, and leaves the rewrite alone", (t) => {
    const disk = newDisk(t);
    t.run`const store = storeOn(disk).set("a", "1")`;
    // The rewrite's own tasks come later, so it is only made to look active.
    t.run`store.rewriter.state = "active"`;
    t.run`disk.plant("log.rewriting", header())`;
    t.run`store.save()`;
    requireFiles(
      disk,
      ["log", "log.rewriting", "log.snapshot"],
      "A save and a rewrite must not get in each other's way.",
    );
  });

  for (const appendfsync of ["pertick", "no"]) {
    example(`under "${appendfsync}", no snapshot is published unless the log syncs`, (t) => {
      const disk = newDisk(t);
      t.run`const store = storeOn(disk, ${{ appendfsync }}).set("a", "1")`;
      t.run`store.log.file.sync = () => { throw new Error("EIO"); }`;
      const headline =
        "Sync the log before the snapshot gets its name, or a crash can leave the log behind it.";
      // The second try meets a log that has failed already.
      for (let tries = 0; tries < 2; tries++) {
        t.expect`store.save()`.toThrow(/^LogFailedError/, headline);
        requireFiles(disk, ["log"], headline);
      }
    });
  }

  property(
    "no crash leaves the snapshot ahead of the log",
    fc.integer({ min: 1, max: 12 }),
    (t, nth) => {
      newDisk(t, { check: false });
      t.run`let store = storeOn(disk, { appendfsync: "no" })`;
      t.run`store.set("a", "1").sync()`;
      t.run`store.set("a", "2")`;
      t.run`disk.crashAtCall(${nth})`;
      t.run`disk.survives(() => store.save())`;
      t.run`disk.powerCut({ names: true })`;
      const headline = "The log must be synced before the snapshot gets its name.";
      mustWork(headline, () => t.run`store = storeOn(disk)`);
    },
    { pinned: [12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1], runs: 0 },
  );
});
