import { chapterOfPage, extraPages, manualPages } from "../authoring/lessons.ts";
import { staleOutputs } from "../authoring/outputs.ts";
import { readPage } from "../authoring/page.ts";
import { type Workbench, withWorkbench } from "../check/workbench.ts";
import { chosenChapters, lessonPath } from "../course/chapters.ts";
import { replaceWork } from "../course/replace-work.ts";
import { handout } from "../course/tree.ts";
import { writeText } from "../system/files.ts";
import { inCourse } from "../system/paths.ts";
import { print } from "../system/terminal.ts";

export function run(which: string | undefined): Promise<number> {
  const chosen = chosenChapters(which);
  return withWorkbench(async (bench) => {
    for (const chapter of chosen) {
      const backup = replaceWork(chapter, handout(chapter));
      print([`chapters/${chapter.name} holds the starters.`]);
      if (backup !== undefined) print([`  What was there is in ${backup}`]);
      await refreshOutputs(bench, lessonPath(chapter));
    }
    const pages = which === undefined ? manualPages() : chosen.flatMap(extraPages);
    for (const path of pages) await refreshOutputs(bench, path);
    return 0;
  });
}

async function refreshOutputs(bench: Workbench, path: string): Promise<void> {
  const page = readPage(path);
  let { text } = page;
  for (const { block, actual } of await staleOutputs(bench, page, chapterOfPage(path))) {
    const label = [block.kind, block.argument].filter(Boolean).join(": ");
    const start = text.indexOf(block.raw, text.indexOf(`<!-- ${label} -->`));
    text = `${text.slice(0, start)}\`\`\`text\n${actual}\n\`\`\`${text.slice(start + block.raw.length)}`;
    print([`${path}: refreshed "${label}".`]);
  }
  if (text !== page.text) writeText(inCourse(path), text);
}
