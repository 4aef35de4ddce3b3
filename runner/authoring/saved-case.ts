import { join } from "node:path";
import type { Catalogue } from "../../test/harness/catalogue.ts";
import { CASE_FILE } from "../check/case-file.ts";
import { type Chapter, chapters } from "../course/chapters.ts";
import { markSkipped } from "../course/skip-mark.ts";
import { partOf, referenceTree } from "../course/tree.ts";
import { readText } from "../system/files.ts";
import { treeAtMistake } from "./catalogue-proofs.ts";
import { CourseCopy } from "./course-copy.ts";
import type { Proof } from "./proof.ts";

/** Makes a mistake in a copy of the course, and runs the case that the check saves for it. */
export function savedCaseProof(chapter: Chapter, { mistakes }: Catalogue): Proof {
  return {
    name: `${chapter.name}: a failing case can be debugged`,
    async check() {
      const earlier = chapters().filter(({ number }) => number < chapter.number);
      const copy = new CourseCopy([...earlier, chapter]);
      try {
        for (const it of earlier) copy.save(markSkipped(referenceTree([it]), it));
        // A case that hangs or throws would not run to its end, so look for a wrong result.
        for (const mistake of mistakes) {
          copy.save(partOf(treeAtMistake(chapter, mistake), [chapter]));
          const report = await copy.run("check --json --seed 1");
          const { tasks } = JSON.parse(report.stdout).chapters[0];
          const { failure } = tasks.find(({ id }: { id: string }) => id === mistake.task);
          if (failure?.kind !== "wrong" || /Error|never/.test(failure.detail)) continue;
          const { stdout, stderr } = await copy.run("debug");
          if (stdout.includes("ran to its end")) return [];
          return `${readText(join(copy.root, CASE_FILE))}${stderr}`.split("\n");
        }
        return ["No mistake in the catalogue gives a wrong result."];
      } finally {
        copy.remove();
      }
    },
  };
}
