import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Defect } from "../course/defect.ts";
import type { Scratch } from "../course/scratch.ts";
import { CourseError } from "../system/errors.ts";
import { inCourse } from "../system/paths.ts";

const TSC = fileURLToPath(new URL("bin/tsc", import.meta.resolve("typescript/package.json")));
const DIAGNOSTIC = /^work[\\/](.+?)\((\d+),\d+\): error TS\d+: (.*(?:\n .*)*)/m;
const DEADLINE_MS = 60_000;

/** The first type error in the tree that is laid out in `scratch`. */
export function typecheck(scratch: Scratch, compilerOptions: object): Promise<Defect | undefined> {
  const config = {
    extends: inCourse("tsconfig.json"),
    compilerOptions,
    include: ["work"],
    exclude: [],
  };
  writeFileSync(join(scratch.folder, "tsconfig.json"), JSON.stringify(config));
  return new Promise((resolve, reject) => {
    const options = { cwd: scratch.folder, timeout: DEADLINE_MS, maxBuffer: 2 ** 26 };
    execFile(process.execPath, [TSC, "--pretty", "false"], options, (error, output) => {
      if (error === null) return resolve(undefined);
      const [, file, line, message] = DIAGNOSTIC.exec(output) ?? [];
      if (file === undefined) {
        return reject(new CourseError(`TypeScript could not run: ${output || error.message}`));
      }
      const place = { file: file.replaceAll("\\", "/"), line: Number(line) };
      resolve({ kind: "type", message: message.replace(/\s+/g, " "), place });
    });
  });
}
