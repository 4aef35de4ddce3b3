import { existsSync } from "node:fs";
import type { Chart } from "../../test/harness/lab.ts";
import type { Chapter } from "../course/chapters.ts";
import { Child, ChildDied } from "../system/child.ts";
import { CourseError } from "../system/errors.ts";
import { inCourse } from "../system/paths.ts";
import type { LabReply } from "./host.ts";

const CHART_DEADLINE_MS = 180_000;
const HEAP_MB = 2048;

/** Runs a chapter's lab in a child process, and yields each chart when it is ready. */
export async function* runLab(chapter: Chapter, solutions: boolean): AsyncIterable<Chart> {
  const lab = `chapters/${chapter.name}/lab.ts`;
  if (!existsSync(inCourse(lab))) {
    throw new CourseError(`${lab} is missing. Put it back from the trash, or with git restore.`);
  }
  const child = new Child<never, LabReply>(new URL("host.ts", import.meta.url), {
    args: [chapter.name],
    solutions,
    heapMb: HEAP_MB,
  });
  try {
    for (;;) {
      const reply = await child.receive(CHART_DEADLINE_MS);
      if (reply === "done") return;
      if ("error" in reply) throw new CourseError(`The lab stopped: ${reply.error}`);
      yield reply.chart;
    }
  } catch (error) {
    throw error instanceof ChildDied ? new CourseError(`The lab ${error.message}.`) : error;
  } finally {
    child.stop();
  }
}
