import { fileURLToPath } from "node:url";
import { defineConfig, type TestProjectInlineConfiguration } from "vitest/config";
import { defaultSeed } from "./test/harness/settings.ts";

const seed = Number(process.env.KVBOOK_SEED ?? defaultSeed());

/** The chapters' suites, with `#work` standing for the folder `name`. */
function suitesOn(name: string, exclude: string[]): TestProjectInlineConfiguration {
  return {
    resolve: { alias: { "#work": fileURLToPath(new URL(name, import.meta.url)) } },
    test: {
      name,
      include: ["test/[0-9][0-9]-*/*.test.ts"],
      exclude,
      provide: { kvbook: { seed } },
      testTimeout: 120_000,
    },
  };
}

export default defineConfig({
  test: {
    projects: [
      suitesOn("chapters", ["**/*.{extra,redis}.test.ts"]),
      suitesOn("solutions", process.env.KVBOOK_REDIS ? [] : ["**/*.redis.test.ts"]),
      {
        test: {
          name: "runner",
          include: ["test/{runner,harness}/*.test.ts"],
          provide: { kvbook: { seed } },
          testTimeout: 120_000,
          hookTimeout: 120_000,
        },
      },
    ],
  },
});
