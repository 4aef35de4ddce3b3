import { chapters } from "../course/chapters.ts";
import { referenceTree, starterTree } from "../course/tree.ts";
import { CourseCopy } from "./course-copy.ts";
import type { Proof } from "./proof.ts";
import { RunningCommand } from "./running-command.ts";

/** Takes the whole course through `npm start`. A page that never comes fails the proof. */
export const walkthrough: Proof = {
  name: "the course: each solution in turn opens the next chapter, and undoing the first is noticed",
  async check() {
    const copy = new CourseCopy(chapters());
    const watcher = new RunningCommand(copy);
    try {
      for (const chapter of chapters()) {
        await watcher.readUntil(`Next: task ${chapter.tasks[0].id},`);
        copy.save(referenceTree([chapter]));
      }
      await watcher.readUntil("Every chapter passes.");
      const [first] = chapters();
      copy.save(starterTree(first));
      await watcher.readUntil(`Next: task ${first.tasks[0].id},`);
      return [];
    } finally {
      await watcher.stop();
      copy.remove();
    }
  },
};
