import type { Catalogue } from "../../test/harness/catalogue.ts";
import { type Chapter, HUNT_HEADING, lessonPath } from "../course/chapters.ts";
import { bugsWithHints, HINTS_PER_TASK, hintsOf } from "../course/hints.ts";
import { huntStarter, huntTree, isSameTree, type Tree } from "../course/tree.ts";
import { hasHunt } from "../hunt/files.ts";
import { bugsOf, runHunt } from "../hunt/hunt.ts";
import { type Score, scoreOfHunt } from "../hunt/score.ts";
import { huntLines } from "../hunt/view.ts";
import { SEEDS } from "./catalogue-proofs.ts";
import { type Block, readPage } from "./page.ts";
import type { Proof } from "./proof.ts";

const LEAST_BUGS = 5;
const MOST_BUGS = 8;

/** The hunt of a learner who has pasted each `<!-- test -->` among `blocks` after the starter. */
export function starterWith(chapter: Chapter, blocks: Block[]): Tree {
  const pasted = blocks.filter(({ kind }) => kind === "test").map(({ code }) => `\n${code}\n`);
  return new Map([...huntStarter(chapter)].map(([file, text]) => [file, text + pasted.join("")]));
}

/** A chapter need not have a hunt. These are the proofs about one that does. */
export function huntProofs(chapter: Chapter, catalogue: Catalogue): Proof[] {
  if (!hasHunt(chapter)) return [];
  const lesson = readPage(lessonPath(chapter));
  const scores = (claim: string, hunt: Tree, wanted: Score["state"], seed?: number): Proof => ({
    name: `hunt ${chapter.number}: ${claim}`,
    async check(bench) {
      const result = await runHunt([bench], chapter, hunt, { seed });
      return scoreOfHunt(result).state === wanted ? [] : huntLines(chapter, result);
    },
  });

  const whole: Proof = {
    name: `hunt ${chapter.number}: has its starter, bugs, hints, lesson and trade-offs`,
    check() {
      const subjects = bugsOf(catalogue).map((_, index) => `Bug ${index + 1}`);
      const unless = (holds: boolean, fault: string): string[] => (holds ? [] : [fault]);
      return [
        ...unless(
          isSameTree(huntTree("chapters", chapter), huntStarter(chapter)),
          `Its starter differs. Authors: npm run generate ${chapter.number}`,
        ),
        ...unless(
          subjects.length >= LEAST_BUGS && subjects.length <= MOST_BUGS,
          `It needs ${LEAST_BUGS} to ${MOST_BUGS} bugs.`,
        ),
        ...unless(
          String(bugsWithHints(chapter)) === String(subjects) &&
            subjects.every((it) => hintsOf(chapter, it).length === HINTS_PER_TASK),
          "Each bug needs three hints, in order.",
        ),
        ...unless(
          lesson.text.includes(`\n## ${HUNT_HEADING}\n`),
          `The lesson has no section "${HUNT_HEADING}".`,
        ),
        ...catalogue.alternatives.flatMap(({ name, tradeOff }) =>
          unless(tradeOff !== undefined, `The alternative "${name}" needs its trade-off.`),
        ),
      ];
    },
  };
  return [
    whole,
    ...SEEDS.map((seed) =>
      scores(`the reference wins with seed ${seed}`, huntTree("solutions", chapter), "won", seed),
    ),
    // More tests catch no fewer bugs, so this proves the same of the starter alone.
    scores(
      "the starter, even with the lesson's tests, passes on right programs and does not win",
      starterWith(chapter, lesson.blocks),
      "open",
    ),
  ];
}
