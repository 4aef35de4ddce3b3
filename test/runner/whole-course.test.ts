import { expect, onTestFinished, test } from "vitest";
import { WatcherDriver } from "../../runner/authoring/watcher-driver.ts";
import { chapters } from "../../runner/course.ts";
import { referenceTree } from "../../runner/tree.ts";
import { ARRAY_MAP, POPS_THE_LAST, Sandbox } from "./sandbox.ts";

test("copying each solution in turn passes them all, and breaking chapter 1 is noticed", async () => {
  const course = new Sandbox("whole");
  const watcher = new WatcherDriver(course);
  onTestFinished(async () => {
    await watcher.stop();
    course.remove();
  });
  for (const chapter of chapters()) {
    await watcher.readUntil(`Next: task ${chapter.number}.1`);
    course.save(referenceTree([chapter]));
  }
  await watcher.readUntil("Every chapter passes.");
  await watcher.settle();

  course.edit(ARRAY_MAP, POPS_THE_LAST);
  expect(await watcher.settle()).toContain("✗ 1.4 delete");
  const { stdout } = await course.run("status");
  expect(stdout.match(/locked/g)).toHaveLength(chapters().length - 1);
}, 300_000);
