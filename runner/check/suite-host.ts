// Keeps one vitest warm, and runs suites on request. Each run gets a fresh worker thread, so this
// thread stays free to notice when the learner's code has stalled it.
import { availableParallelism, loadavg } from "node:os";
import { join, resolve } from "node:path";
import type { SerializedError } from "vitest";
import { BaseSequencer, createVitest, type TestSpecification } from "vitest/node";
import type { Failure } from "../../test/harness/failure.ts";
import type { Settings } from "../../test/harness/settings.ts";
import type { Place } from "../course/defect.ts";
import { reply } from "../system/child-link.ts";
import { readText } from "../system/files.ts";
import { inCourse, ROOT, relativeTo } from "../system/paths.ts";

export type HostRequest = { files: string[]; settings: Settings } | "cancel";

export interface Thrown {
  message: string;
  place?: Place;
  cause?: Thrown;
}

export interface TestResult {
  task: string;
  name: string;
  state: "passed" | "failed" | "skipped" | "pending";
  failure?: Failure;
  thrown?: Thrown;
  ms: number;
  /** Whether it failed, and then passed when it was tried again. */
  isFlaky: boolean;
}

/** `errors` are those outside any test, such as one that a file throws as it is imported. */
export type HostReply = { tests: TestResult[]; errors: Thrown[] } | "deadline" | "memory";

/**
 * How long a run may go with no sign of life. Inside a test the hang guard acts first, so those
 * limits are generous. Processor time is what counts most, as a busy machine cannot inflate it.
 */
const PATIENCE_MS = {
  inTest: { processor: 30_000, wall: 120_000 },
  outside: { processor: 3000, wall: 15_000 },
};

const TICK_MS = 200;

/** Buffers and typed arrays lie outside the heap, so its cap does not hold them back. */
const MOST_RESIDENT_BYTES = 1.5 * 2 ** 30;

const FRAME = /^\s+at (?:[^(\n]*? \()?(.+):(\d+):\d+\)?$/gm;

const work = process.argv[2];
/** The text that vitest has in its cache, by path. */
const loaded = new Map<string, string | undefined>();
let loads = 0;

class InGivenOrder extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    return files;
  }
}

const vitest = await createVitest(
  "test",
  {
    config: false,
    root: ROOT,
    watch: false,
    cache: false,
    reporters: [{}],
    pool: "threads",
    isolate: false,
    maxWorkers: 1,
    testTimeout: 0,
    update: "none",
    disableConsoleIntercept: true,
    sequence: { sequencer: InGivenOrder },
  },
  {
    resolve: { alias: { "#work": work } },
    plugins: [
      {
        name: "kvbook:note-loads",
        enforce: "pre",
        load(id) {
          loads++;
          if (id.endsWith(".ts")) loaded.set(id, readText(id));
        },
      },
    ],
  },
);
await vitest.standalone();

async function run(files: string[], settings: Settings): Promise<HostReply> {
  for (const [path, text] of loaded) {
    if (readText(path) === text) continue;
    loaded.delete(path);
    vitest.invalidateFile(path);
  }
  const project = vitest.getRootProject();
  project.provide("kvbook", settings);
  const isHunt = settings.huntPatienceMs !== undefined;
  Object.assign(project.config, {
    setupFiles: isHunt ? [inCourse("test/harness/hunt-setup.ts")] : [],
    retry: Number(isHunt),
    allowOnly: isHunt,
  });
  const paths = files.map((file) => resolve(ROOT, file).replaceAll("\\", "/"));
  const result = await vitest.runTestSpecifications(
    paths.map((it) => project.createSpecification(it)),
  );
  const modules = result.testModules.filter(({ moduleId }) => paths.includes(moduleId));

  const tests = modules
    .flatMap((module) => [...module.children.allTests()])
    .map((test): TestResult => {
      const { state, errors } = test.result();
      const { failure } = test.meta() as { failure?: Failure };
      const task = test.fullName.split(" ")[0];
      const { duration: ms = 0, flaky: isFlaky = false } = test.diagnostic() ?? {};
      const thrown = errors?.[0] && describe(errors[0]);
      return { task, name: test.name, state, failure, thrown, ms, isFlaky };
    });
  const errors = [...modules.flatMap((module) => module.errors()), ...result.unhandledErrors];
  return { tests, errors: errors.map((error) => describe(error as SerializedError)) };
}

function describe(error: SerializedError): Thrown {
  const { name = "Error", message, cause } = error;
  return {
    message: `${name}: ${message}`,
    place: placeOf(error),
    cause: cause && describe(cause),
  };
}

/** The innermost frame in the learner's code. vitest has traced it back to their text already. */
function placeOf({ stack = "" }: SerializedError): Place | undefined {
  const frames = [...stack.matchAll(FRAME)];
  const own = frames.find(([, path]) => resolve(path).startsWith(join(work, "/")));
  return own && { file: relativeTo(work, own[1]), line: Number(own[2]) };
}

function startWatchdog({ breadcrumb = "", huntPatienceMs: ms }: Settings): NodeJS.Timeout {
  const inTest = ms === undefined ? PATIENCE_MS.inTest : { processor: ms, wall: 2 * ms };
  let last = { sign: "", processor: process.cpuUsage(), waited: 0 };
  return setInterval(() => {
    const test = readText(breadcrumb) ?? "";
    const sign = `${loads} ${test}`;
    if (sign !== last.sign) last = { sign, processor: process.cpuUsage(), waited: 0 };
    // Ticks are counted, so a laptop's sleep is no wait. On a crowded machine each counts for less.
    last.waited += TICK_MS / Math.max(1, loadavg()[0] / availableParallelism());
    const { user, system } = process.cpuUsage(last.processor);
    const { processor, wall } = /^\d/.test(test) ? inTest : PATIENCE_MS.outside;
    if ((user + system) / 1000 > processor || last.waited > wall) {
      reply<HostReply>("deadline");
    } else if (process.memoryUsage.rss() > MOST_RESIDENT_BYTES) {
      reply<HostReply>("memory");
    }
  }, TICK_MS);
}

process.on("message", async (request: HostRequest) => {
  if (request === "cancel") return vitest.cancelCurrentRun("keyboard-input");
  const watchdog = startWatchdog(request.settings);
  const result = await run(request.files, request.settings);
  clearInterval(watchdog);
  await reply(result);
});
await reply("ready");
