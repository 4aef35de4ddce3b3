import { resolve } from "node:path";
import { defineConfig } from "vitest/config";

/** One chapter's gate, as Stryker runs it in its own copy of the course. */
export default defineConfig({
  resolve: { alias: { "#work": resolve("solutions") } },
  test: {
    include: [`test/${process.env.KVBOOK_CHAPTER}/*.test.ts`],
    exclude: ["**/*.{extra,redis}.test.ts"],
    provide: { kvbook: { seed: 1, quick: true } },
    isolate: false,
    testTimeout: 0,
  },
});
