import { median } from "../../test/harness/lab.ts";
import type { CourseCopy } from "../authoring/course-copy.ts";
import { RunningCommand } from "../authoring/running-command.ts";
import type { Chapter } from "../course/chapters.ts";
import { huntTree } from "../course/tree.ts";
import { hasHunt, huntFile } from "../hunt/files.ts";

const FALSE_ALARM = 'test("a false alarm", () => expect(1).toBe(2));\n';

/** How long the chapter's reference hunt takes, in seconds and as a share of `coldMs`. */
export async function huntFeedbackLines(
  copy: CourseCopy,
  chapter: Chapter,
  rounds: number,
  coldMs: number,
): Promise<string[]> {
  if (!hasHunt(chapter)) return [];
  const file = huntFile(chapter);
  const reference = huntTree("solutions", chapter).get(file) ?? "";
  const times = new Map<string, number[]>();
  let start = 0;
  const save = (text: string): void => {
    start = performance.now();
    copy.save(new Map([[file, text]]));
  };
  const note = (what: string): void =>
    void times.set(what, [...(times.get(what) ?? []), performance.now() - start]);

  for (let round = 0; round < rounds; round++) {
    save(reference);
    const hunt = new RunningCommand(copy, ["hunt", chapter.name, "--watch"]);
    const timeWhole = async (from: string): Promise<void> => {
      await hunt.readUntil("right programs");
      note(`${from} to the first result`);
      await hunt.settle();
      note(`${from} to the score`);
    };
    try {
      await timeWhole("start");
      save(reference + FALSE_ALARM);
      await hunt.readUntil("False alarm");
      note("save to a false alarm");
      await hunt.settle();
      save(reference);
      await timeWhole("save");
    } finally {
      await hunt.stop();
    }
  }
  return [...times].map(([what, all]) => {
    const ms = median(all);
    return `  hunt, ${what.padEnd(26)}${(ms / coldMs).toFixed(2).padStart(6)}  (${(ms / 1000).toFixed(1)} s)`;
  });
}
