import { pathToFileURL } from "node:url";
import { problemFrom } from "../../test/harness/failure.ts";
import { printable } from "../../test/harness/literal.ts";
import { CASE_FILE } from "../check/case-file.ts";
import { CourseError } from "../system/errors.ts";
import { readText } from "../system/files.ts";
import { inCourse } from "../system/paths.ts";
import { releaseSignals } from "../system/signals.ts";
import { colors, print } from "../system/terminal.ts";

/** Runs the last failing case in this very process, where a debugger is, and with no hang guard. */
export async function run(): Promise<number> {
  const text = readText(inCourse(CASE_FILE));
  if (text === undefined) {
    throw new CourseError(
      "No case has failed yet, so there is none to debug. To find one: npm run check",
    );
  }
  // A handler would never get its turn in an endless loop. With none, Ctrl-C still ends one.
  releaseSignals();
  print(text.trimEnd().split("\n").map(printable).map(colors.dim));
  try {
    await import(pathToFileURL(inCourse(CASE_FILE)).href);
  } catch (error) {
    const { headline, detail, stack } = problemFrom(error, true);
    const frames = stack
      .split("\n")
      .filter((line) => /^\s+at .*(chapters[\\/]|case\.ts)/.test(line));
    throw new CourseError(["", `${headline} ${detail}`, ...frames].join("\n"));
  }
  print(["", "The case ran to its end. Nothing was checked: npm run check does that."]);
  return 0;
}
