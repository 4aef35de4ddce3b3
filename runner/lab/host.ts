// Runs one chapter's lab, and sends each chart to the runner.
import { pathToFileURL } from "node:url";
import type { Chart, Lab } from "../../test/harness/lab.ts";
import { explain, reply } from "../system/child-link.ts";
import { inCourse } from "../system/paths.ts";

export type LabReply = { chart: Chart } | { error: string } | "done";

// A `console.log` left in the learner's code would be timed along with it.
console.log = () => {};

try {
  const url = pathToFileURL(inCourse("chapters", process.argv[2], "lab.ts"));
  const lab: Lab = (await import(url.href)).default;
  for await (const chart of lab()) await reply<LabReply>({ chart });
  await reply<LabReply>("done");
} catch (error) {
  await reply<LabReply>({ error: explain(error) });
}
