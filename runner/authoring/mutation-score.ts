import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { Equivalent } from "../../test/harness/catalogue.ts";
import { type Chapter, chosenChapters } from "../course/chapters.ts";
import { inCourse } from "../system/paths.ts";
import { print } from "../system/terminal.ts";
import { mutateChapter } from "./stryker.ts";

/** Prints how many mutants each gate catches, and each survivor that is not known to be right. */
export async function scoreMutants(which: string | undefined): Promise<number> {
  const total = { mutants: 0, caught: 0, unexplained: 0 };
  for (const chapter of chosenChapters(which)) {
    const equivalents = await loadEquivalents(chapter);
    const mutants = await mutateChapter(chapter);
    const survivors = mutants.filter(({ isCaught }) => !isCaught);
    const unexplained = survivors.filter(
      (mutant) =>
        !equivalents.some(
          (it) => it.in === mutant.in && it.from === mutant.from && it.to === mutant.to,
        ),
    );
    const counts = {
      mutants: mutants.length,
      caught: mutants.length - survivors.length,
      unexplained: unexplained.length,
    };
    print([
      ...unexplained.flatMap((it) => [`${it.place} in ${it.in}`, `  - ${it.from}`, `  + ${it.to}`]),
      summary(chapter.name, counts),
    ]);
    total.mutants += counts.mutants;
    total.caught += counts.caught;
    total.unexplained += counts.unexplained;
  }
  if (which === undefined) print([summary("all", total)]);
  return total.unexplained === 0 ? 0 : 1;
}

async function loadEquivalents({ name }: Chapter): Promise<Equivalent[]> {
  const path = inCourse("test", name, "equivalents.ts");
  return existsSync(path) ? (await import(pathToFileURL(path).href)).default : [];
}

function summary(
  name: string,
  { mutants, caught, unexplained }: Record<"mutants" | "caught" | "unexplained", number>,
): string {
  const share = ((100 * caught) / mutants).toFixed(1);
  return `${name}: ${caught} of ${mutants} caught (${share}%), ${mutants - caught - unexplained} equivalent, ${unexplained} to read`;
}
