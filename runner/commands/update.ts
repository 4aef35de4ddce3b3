import { existsSync } from "node:fs";
import { join } from "node:path";
import { printable } from "../../test/harness/literal.ts";
import { applyRelease } from "../install/apply.ts";
import { install, npmWordsFor } from "../install/dependencies.ts";
import { UPDATES } from "../install/notes.ts";
import { readRelease } from "../install/release.ts";
import { recordForUpdate } from "../install/target.ts";
import { changeLines, keptLines } from "../install/view.ts";
import { typedPath } from "../system/npm.ts";
import { colors, print } from "../system/terminal.ts";

export async function run(dir: string): Promise<number> {
  const root = typedPath(dir, "update");
  const release = readRelease();
  const record = recordForUpdate(root, release);

  print([`Updating ${printable(root)} to kvbook ${release.version}`]);
  const update = applyRelease(root, record, release);
  print([...changeLines(update), ...keptLines(update), ""]);

  const words = npmWordsFor(update, release);
  if (words !== undefined) {
    print(["Installing its packages, with npm"]);
    await install(update, release, words);
    print([""]);
  }
  const kept = update.kept.length > 0 ? ", but for the files named above" : "";
  print([colors.green(`✓ The course is at version ${release.version}${kept}.`)]);
  if (existsSync(join(root, UPDATES))) {
    print([`  Changes that were left for you to take are in ${UPDATES}/`]);
  }
  return 0;
}
