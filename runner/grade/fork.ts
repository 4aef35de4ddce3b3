// What the GitHub Actions workflow runs. It grades this course's own chapters, and unlike `grade`
// it fails only for work that is wrong, and not for work that is still to do.
import { appendFileSync } from "node:fs";
import { stripVTControlCharacters } from "node:util";
import { indent } from "../../test/harness/text.ts";
import { writeText } from "../system/files.ts";
import { ROOT } from "../system/paths.ts";
import { print } from "../system/terminal.ts";
import { GRADING_SEED, gradeAll } from "./grader.ts";
import { readSubmission } from "./submission.ts";
import { firstFailureLines, gradeLines, gradesJson, gradesJunit } from "./view.ts";

const [reports = ".kvbook"] = process.argv.slice(2);
const grades = await gradeAll(readSubmission(ROOT), GRADING_SEED);
writeText(`${reports}/grades.json`, `${gradesJson(grades)}\n`);
writeText(`${reports}/grades.xml`, gradesJunit(grades));

const wrong = grades.chapters.filter(({ state }) => state === "failed" || state === "missing");
const failures = wrong.flatMap((graded) => ["", ...firstFailureLines(graded, grades.seed)]);
const lines = [...gradeLines(grades), ...failures];
print(lines);

// Indented, all of it is code to Markdown, whatever the learner's program printed.
const summary = ["## kvbook", "", ...indent(lines.map(stripVTControlCharacters), 4), ""];
const page = process.env.GITHUB_STEP_SUMMARY;
if (page) appendFileSync(page, summary.join("\n"));
process.exitCode = wrong.length > 0 ? 1 : 0;
