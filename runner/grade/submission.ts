import { lstatSync, readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { chapters } from "../course/chapters.ts";
import { HUNT, isSource, type Tree } from "../course/tree.ts";
import { UsageError } from "../system/errors.ts";
import { listFiles, readText } from "../system/files.ts";

/** The source files and hunts of the learner whose course, or `chapters` folder, is at `path`. */
export function readSubmission(path: string): Tree {
  const folder = chaptersFolder(path);
  const tree = new Map<string, string>();
  // Links are not followed: on the teacher's machine, one could lead to the teacher's solutions.
  for (const { name } of chapters().filter((it) => isFolder(join(folder, it.name)))) {
    for (const file of listFiles(join(folder, name)).filter((it) => isSource(it) || it === HUNT)) {
      const source = join(folder, name, file);
      if (lstatSync(source).isFile()) tree.set(`${name}/${file}`, readText(source) ?? "");
    }
  }
  return tree;
}

function chaptersFolder(path: string): string {
  const name = JSON.stringify(path);
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UsageError(`there is no folder ${name}`);
  }
  if (isFolder(join(path, "chapters"))) return join(path, "chapters");
  const held = readdirSync(path);
  if (basename(path) === "chapters" || chapters().some((it) => held.includes(it.name))) return path;
  throw new UsageError(
    `${name} holds no chapters; name the folder that holds ${chapters()[0].name}, or the one above`,
  );
}

function isFolder(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}
