import { fileURLToPath } from "node:url";
import { defineConfig, type TestProjectInlineConfiguration } from "vitest/config";
import { testsLeftOut } from "./test/harness/optional.ts";
import { defaultSeed } from "./test/harness/settings.ts";

const seed = Number(process.env.KVBOOK_SEED ?? defaultSeed());
const leftOut = testsLeftOut().map(({ suffix }) => `**/*.${suffix}.test.ts`);

const CHAPTER = "[0-9][0-9]-*";

/** A project in which `#work` stands for the folder `work`. */
function project(
  name: string,
  work: string,
  include: string[],
  exclude: string[] = [],
): TestProjectInlineConfiguration {
  return {
    resolve: { alias: { "#work": fileURLToPath(new URL(work, import.meta.url)) } },
    test: { name, include, exclude, provide: { kvbook: { seed } }, testTimeout: 120_000 },
  };
}

const learners = [
  project("chapters", "chapters", [`test/${CHAPTER}/*.test.ts`], ["**/*.{extra,redis}.test.ts"]),
  project("hunts", "chapters", ["chapters/*/hunt.test.ts"]),
];
const references = project(
  "solutions",
  "solutions",
  [`test/${CHAPTER}/**/*.test.ts`, "solutions/*/hunt.test.ts"],
  leftOut,
);
const runner: TestProjectInlineConfiguration = {
  test: {
    name: "runner",
    include: ["test/{runner,harness,released,book}/**/*.test.ts"],
    exclude: leftOut,
    provide: { kvbook: { seed } },
    testTimeout: 120_000,
    // The debugger's test speaks WebSocket, which Node 20 has behind a flag.
    execArgv: "WebSocket" in globalThis ? [] : ["--experimental-websocket"],
    hookTimeout: 120_000,
  },
};

/** Plain vitest tests the learner's code alone, unless it names a project, or tests of the course's. */
const ASKS_FOR_MORE =
  /^--project|^(\.\W)?solutions\W|test\W(runner|harness|released|book)|\Wextra\b/;
const wantsAll =
  process.env.KVBOOK_ALL_PROJECTS || process.argv.slice(2).some((word) => ASKS_FOR_MORE.test(word));

export default defineConfig({
  test: { projects: wantsAll ? [...learners, references, runner] : learners },
});
