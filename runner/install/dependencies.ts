import { existsSync } from "node:fs";
import { join } from "node:path";
import { CourseError } from "../system/errors.ts";
import { runNpm } from "../system/npm.ts";
import { shellWord } from "../system/terminal.ts";
import type { Update } from "./apply.ts";
import { digest } from "./contents.ts";
import { parseObject, writeRecord } from "./record.ts";
import { LOCK, MANIFESTS, type Release } from "./release.ts";

/** What a lock file says of each package, by its folder. The course itself is under "". */
type Packages = Record<string, Package | undefined>;

interface Package {
  version?: string;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

/** The npm command that the course needs after this update, if it needs one. */
export function npmWordsFor(update: Update, release: Release): string[] | undefined {
  const { root, record, kept } = update;
  const isInstalled = record.installed === digestOf(release);
  if (isInstalled && existsSync(join(root, "node_modules"))) return undefined;
  if (!kept.some(({ path }) => MANIFESTS.includes(path))) return ["ci", "--include=dev"];

  // The learner has packages of their own. Ours go in beside them, and their files stay as they are.
  const wanted = packagesIn(release.files.get(LOCK));
  const { dependencies, devDependencies } = wanted[""] ?? {};
  const ours = Object.keys({ ...dependencies, ...devDependencies }).map(
    (name) => `${name}@${wanted[`node_modules/${name}`]?.version}`,
  );
  return ["install", "--no-save", "--include=dev", ...ours];
}

/** Runs npm, and records whether it got to the end. */
export async function install(update: Update, release: Release, words: string[]): Promise<void> {
  const { root, record } = update;
  writeRecord(root, { ...record, installed: undefined });
  const code = await runNpm(words, root).catch((error: Error) => error.message);
  if (code !== 0) {
    const cause = typeof code === "string" ? code : "npm says why, above.";
    throw new CourseError(
      `\nThe course's files are in place, but its packages are not. ${cause}\n` +
        "When that is mended, run the same command again, or install them yourself:\n\n" +
        `  cd ${shellWord(root)}\n  npm ${words.join(" ")}`,
    );
  }
  writeRecord(root, { ...record, installed: digestOf(release), isNew: undefined });
}

/** A new version number alone is no reason to install again. */
function digestOf(release: Release): string {
  return digest(JSON.stringify({ ...packagesIn(release.files.get(LOCK)), "": undefined }));
}

function packagesIn(lock: Buffer | string | undefined): Packages {
  return { ...(parseObject(lock).packages as Packages) };
}
