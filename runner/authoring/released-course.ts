// A learner keeps the files that they edited, so each version must work beside every release's.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { remove } from "../../test/harness/remove.ts";
import { chapterOfFile, type Tree } from "../course/tree.ts";
import { applyRelease } from "../install/apply.ts";
import { digest } from "../install/contents.ts";
import type { CourseRecord } from "../install/record.ts";
import { readRelease } from "../install/release.ts";
import { writeText } from "../system/files.ts";
import { inCourse } from "../system/paths.ts";
import { CourseCopy } from "./course-copy.ts";
import type { Proof } from "./proof.ts";
import { RunningCommand } from "./running-command.ts";

/** Has a folder for each release, with its course record and each of its files that had a task. */
const RELEASED = "test/released";
/** Stands for the text of any other file of a release. All that matters is that it is old. */
const OLD_TEXT = "An earlier version wrote this.\n";

export function releasedCourseProofs(): Proof[] {
  const versions = readdirSync(inCourse(RELEASED)).filter((name) => /^\d/.test(name));
  return versions.map((version) => ({
    name: `a course that was solved at version ${version} updates, passes and serves`,
    async check() {
      const read = <T>(name: string): T =>
        JSON.parse(String(gunzipSync(readFileSync(inCourse(RELEASED, version, name)))));
      const solved: Tree = new Map(Object.entries(read<Record<string, string>>("solved.json.gz")));
      const copy = new CourseCopy([]);
      try {
        const faults = updateFaults(copy, read("course-record.json.gz"), solved);
        if (faults.length > 0) return faults;
        const last = chapterOfFile([...solved.keys()].sort().at(-1) as string);
        const { code, stdout, stderr } = await copy.run(`check ${last}`, "", { CI: "1" });
        return code === 0 ? await servingFaults(copy) : `${stdout}${stderr}`.split("\n");
      } finally {
        copy.remove();
      }
    },
  }));
}

/** Makes `copy` a solved course of the release, and then updates it to this version. */
function updateFaults(copy: CourseCopy, record: CourseRecord, solved: Tree): string[] {
  for (const folder of ["runner", "test"]) remove(join(copy.root, folder));
  for (const path of Object.keys(record.files)) {
    const text = solved.get(path.replace(/^(chapters|solutions)\//, ""));
    writeText(join(copy.root, path), text ?? OLD_TEXT);
    if (text === undefined) record.files[path] = digest(OLD_TEXT);
  }

  const release = readRelease();
  applyRelease(copy.root, record, release);
  const isRight = (path: string): boolean => {
    const wanted = solved.get(path.replace(/^chapters\//, "")) ?? release.files.get(path);
    const there = join(copy.root, path);
    if (wanted === undefined || !existsSync(there)) return !wanted && !existsSync(there);
    return digest(readFileSync(there)) === digest(wanted);
  };
  return [...new Set([...Object.keys(record.files), ...release.files.keys()])]
    .filter((path) => !isRight(path))
    .map((path) => `After the update, ${path} is neither the learner's work nor this version's.`);
}

/** Stores a key on the learner's server, kills it, and asks the next one for the key. */
async function servingFaults(copy: CourseCopy): Promise<string[]> {
  let replies = "";
  for (const command of ["set name Ada", "get name"]) {
    const flags = ["--port", "0", "--dir", join(copy.root, "data")];
    const server = new RunningCommand(copy, ["serve", ...flags]);
    try {
      const [, port] = /:(\d+), pid$/.exec(await server.readUntil(", pid")) ?? [];
      replies += (await copy.run(`client --port ${port} ${command}`)).stdout;
    } finally {
      await server.stop("SIGKILL");
    }
  }
  return replies === 'OK\n"Ada"\n' ? [] : [`The server's replies were ${JSON.stringify(replies)}`];
}
