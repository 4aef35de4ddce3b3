import { printable } from "../../test/harness/literal.ts";
import { applyRelease } from "../install/apply.ts";
import { install, npmWordsFor } from "../install/dependencies.ts";
import { readRelease } from "../install/release.ts";
import { recordForInit } from "../install/target.ts";
import { typedPath } from "../system/npm.ts";
import { requirePlainPath } from "../system/paths.ts";
import { colors, print, shellWord } from "../system/terminal.ts";

export async function run(dir: string): Promise<number> {
  const root = typedPath(dir, "init");
  requirePlainPath(root);
  const release = readRelease();
  const record = recordForInit(root, release);

  print([`[1/2] Writing kvbook ${release.version} to ${printable(root)}`]);
  const update = applyRelease(root, record, release);
  print([`      ${release.files.size} files`, "[2/2] Installing its packages, with npm"]);
  const words = npmWordsFor(update, release);
  if (words !== undefined) await install(update, release, words);

  const begin = [`  cd ${printable(shellWord(root))}`, "  npm start"];
  print(["", `${colors.green("✓ Your course is ready.")} To begin:`, "", ...begin]);
  return 0;
}
