// Runs before a learner's hunt, so that the same file always gets the same score.
import { writeFileSync } from "node:fs";
import fc from "fast-check";
import { afterAll, beforeEach, inject, type RunnerTask } from "vitest";
import { seededRandom } from "./random.ts";

const { seed, breadcrumb = "" } = inject("kvbook");
let previous: Readonly<RunnerTask> | undefined;

function pinChance(): void {
  const random = seededRandom(seed);
  Math.random = random;
  crypto.getRandomValues = (array) => {
    const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    bytes.set(bytes.map(() => random() * 256));
    return array;
  };
  fc.configureGlobal({ seed, ...fc.readConfigureGlobal() });
}

pinChance();

beforeEach(({ task, skip }) => {
  // One failure decides the run. The same test comes again when vitest retries it.
  if (previous !== task && previous?.result?.state === "fail") skip();
  previous = task;
  pinChance();
  writeFileSync(breadcrumb, `0 ${task.name}`);
});

afterAll(() => writeFileSync(breadcrumb, ""));
