// Puts a built site into a folder, and never touches a file there that it did not write itself.

import { copyFileSync, lstatSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { remove } from "../../test/harness/remove.ts";
import { CourseError } from "../system/errors.ts";
import { listFiles, readText, writeText } from "../system/files.ts";

/** Lists the files that the last build wrote. */
const MANIFEST = ".kvbook-site";

/** Throws unless `folder` is new, is empty but for hidden files, or holds an earlier build. */
export function requireUsable(folder: string): void {
  const kind = statSync(folder, { throwIfNoEntry: false });
  if (kind !== undefined && !kind.isDirectory()) throw refusal(`${folder} is not a folder`);
  const first = kind && readdirSync(folder).find((name) => !name.startsWith("."));
  if (first !== undefined && readText(join(folder, MANIFEST)) === undefined) {
    throw refusal(`${folder} holds other files, such as ${first}`);
  }
}

export function publish(built: string, folder: string): void {
  requireUsable(folder);
  const listed = new Set(readText(join(folder, MANIFEST))?.split("\n"));
  const earlier = listFiles(folder).filter((file) => listed.has(file));
  const files = listFiles(built);
  const taken = files.find(
    (file) => !listed.has(file) && lstatSync(join(folder, file), { throwIfNoEntry: false }),
  );
  if (taken !== undefined) throw refusal(`${join(folder, taken)} is not from an earlier build`);

  // Both builds are listed until the copy is done, so that the next build can finish this one.
  const list = (all: string[]): void => writeText(join(folder, MANIFEST), `${all.join("\n")}\n`);
  list([...earlier, ...files]);
  for (const file of earlier) remove(join(folder, file));
  for (const file of files) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    copyFileSync(join(built, file), join(folder, file));
  }
  list(files);
}

function refusal(cause: string): CourseError {
  return new CourseError(`${cause}. Nothing was changed. Give --out a new or empty folder.`);
}
