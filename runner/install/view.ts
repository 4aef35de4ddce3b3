import { printable } from "../../test/harness/literal.ts";
import { COLUMNS, indent, wrap } from "../../test/harness/text.ts";
import { patchLine } from "../course/diff-view.ts";
import { HUNT } from "../course/tree.ts";
import { colors, shellWord } from "../system/terminal.ts";
import type { Update } from "./apply.ts";
import { patchFor } from "./notes.ts";
import type { Kept } from "./plan.ts";
import { RECORD } from "./record.ts";
import { LOCK, MANIFESTS } from "./release.ts";

const MOST_DIFF_LINES = 40;

/** How many files an update wrote, and the names of those that the learner may miss or wonder at. */
export function changeLines({ writes, removals }: Update): string[] {
  const written = (how: string): string[] =>
    writes.filter((it) => it.how === how).map(({ path }) => path);
  if (writes.length + removals.length === 0) return ["No file had to be written."];
  const [updated, added, restored] = ["updated", "added", "restored"].map(written);
  return [
    `Files: ${updated.length} updated, ${added.length} added, ${removals.length} removed.`,
    ...section("Put back, as they had been deleted:", restored),
  ];
}

/** What an update left alone, and how to take the new version of each. */
export function keptLines({ kept, notes }: Update): string[] {
  const paths = (isWanted: (it: Kept) => boolean): string[] =>
    kept.filter(isWanted).map(({ path }) => path);
  const hasNewPackages = kept.some(
    ({ path, why, after }) => after && why !== "unknown" && MANIFESTS.includes(path),
  );
  return [
    ...section(
      `The course's record, ${RECORD}, was missing or damaged. These differ from the new ` +
        "version, and nothing says whether you edited them, so they are as they were:",
      paths(({ why }) => why === "unknown"),
      "The course may not work until they are new. If you have a copy of the record, as in git, " +
        "put it back and update again. Or delete those that you did not edit, and update again. " +
        `The new ones are also in ${notes}/`,
    ),
    ...section(
      "Kept, as they differ from the course's own:",
      paths(({ why, after }) => why === "edited" && after === undefined),
      "To get ours back, move yours away and update again.",
    ),
    ...section(
      "You edited these, and this version changes them too. Yours are kept:",
      paths(({ why, after }) => why === "edited" && after !== undefined),
      `To take one, copy NAME.new from ${notes}/ over it. NAME.diff shows how the two differ.`,
    ),
    ...section(
      "This version has files with the names of these, which are yours. Yours are kept:",
      paths(({ why }) => why === "theirs"),
      `The course may need ours: rename yours, and update again. Ours are also in ${notes}/`,
    ),
    ...section(
      "No longer part of the course, but kept, as you edited them or your code imports them:",
      paths(({ why }) => why === "dropped"),
    ),
    ...(hasNewPackages ? ["", ...text(PACKAGES_ADVICE)] : []),
    ...kept.filter(({ why }) => why === "starter").flatMap((it) => starterLines(it, notes)),
  ];
}

const PACKAGES_ADVICE =
  `Your package.json and ${LOCK} may not list the packages that this version needs, and your ` +
  "next npm install would then take them away. Take the new versions of both files, and " +
  "install your own packages again.";

function starterLines(kept: Kept, notes: string): string[] {
  const { path, before } = kept;
  const [old, latest, diff] = ["old", "new", "diff"].map((end) => `${notes}/${path}.${end}`);
  const reset = `npm run reset ${Number.parseInt(path.split("/")[1], 10)}${path.endsWith(HUNT) ? ".hunt" : ""}`;
  const heading = [
    "",
    colors.yellow(`! The starter changed under your work in ${printable(path)}`),
  ];
  const patch = patchFor(kept)?.trimEnd().split("\n").slice(2) ?? [];
  const hidden = patch.length - MOST_DIFF_LINES;
  const merge = ["git", "merge-file", path, old, latest].map(shellWord).join(" ");
  const ways = before
    ? ["Make that change by hand, or have git merge it in. In the course, run:", `  ${merge}`]
    : ["Make the changes that you need by hand. The new starter is", `  ${latest}`];
  return [
    ...heading,
    before
      ? "  Your file is as you left it. This is what changed in the starter:"
      : "  Your file is as you left it. The old starter is lost, so it is compared with yours:",
    "",
    ...indent(patch.slice(0, MOST_DIFF_LINES).map(patchLine), 4),
    ...(hidden > 0 ? [`    … and ${hidden} more lines`] : []),
    "",
    ...indent([...(patch.length > 0 ? [`Saved as ${diff}`] : []), ...ways].map(printable)),
    `  Or begin again (your files are saved first): ${reset}`,
  ];
}

function section(heading: string, paths: string[], advice?: string): string[] {
  if (paths.length === 0) return [];
  return ["", ...text(heading), ...indent(paths.map(printable)), ...(advice ? text(advice) : [])];
}

function text(sentences: string): string[] {
  return wrap(printable(sentences), COLUMNS);
}
