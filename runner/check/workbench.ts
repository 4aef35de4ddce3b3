import { writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import type { Settings } from "../../test/harness/settings.ts";
import type { Defect } from "../course/defect.ts";
import { Scratch } from "../course/scratch.ts";
import type { Tree } from "../course/tree.ts";
import { Child, ChildDied } from "../system/child.ts";
import { CourseError } from "../system/errors.ts";
import { readText } from "../system/files.ts";
import { requirePlainPath } from "../system/paths.ts";
import type { HostReply, HostRequest, TestResult, Thrown } from "./suite-host.ts";
import { typecheck } from "./typecheck.ts";

export interface SuiteRun {
  tests: TestResult[];
  errors: Thrown[];
  /** Set if the process was lost. `test` is the one that was running, if any was. */
  death?: { how: string; task?: string; test?: string };
}

const MOST_WORKBENCHES = 4;
const START_DEADLINE_MS = 120_000;
/** The host has a keener watchdog of its own. This one is for when the host itself is stuck. */
const RUN_DEADLINE_MS = 600_000;

/** A place to try trees: a scratch folder and a warm vitest. It runs one tree at a time. */
export class Workbench {
  private readonly scratch = new Scratch();
  private host: Child<HostRequest, HostReply> | undefined;

  /** The folder that a tree is laid out in. */
  readonly work: string = this.scratch.work;

  typecheck(tree: Tree, compilerOptions: object = {}): Promise<Defect | undefined> {
    this.scratch.lay(tree);
    return typecheck(this.scratch, compilerOptions);
  }

  async run(
    tree: Tree,
    files: string[],
    settings: Settings,
    signal?: AbortSignal,
  ): Promise<SuiteRun> {
    this.scratch.lay(tree);
    const host = await this.warmHost();
    signal?.throwIfAborted();
    const breadcrumb = join(this.scratch.folder, "breadcrumb");
    writeFileSync(breadcrumb, "");
    const cancel = (): void => host.send("cancel");
    signal?.addEventListener("abort", cancel);
    try {
      host.send({ files, settings: { ...settings, breadcrumb } });
      const reply = await host.receive(RUN_DEADLINE_MS);
      if (typeof reply === "string") throw new ChildDied(reply);
      if (reply.errors.some(({ message }) => /memory limit/.test(message))) {
        throw new ChildDied("memory");
      }
      return reply;
    } catch (error) {
      if (!(error instanceof ChildDied)) throw error;
      host.stop();
      const [, task, test] = /^(\d\S*) (.*)/s.exec(readText(breadcrumb) ?? "") ?? [];
      return { tests: [], errors: [], death: { how: error.message, task, test } };
    } finally {
      signal?.removeEventListener("abort", cancel);
    }
  }

  close(): void {
    this.host?.stop();
    this.scratch.remove();
  }

  private async warmHost(): Promise<Child<HostRequest, HostReply>> {
    if (this.host?.isAlive) return this.host;
    requirePlainPath();
    this.host = new Child(new URL("suite-host.ts", import.meta.url), {
      args: [this.scratch.work],
      preload: ["vitest/node"],
    });
    try {
      await this.host.receive(START_DEADLINE_MS);
    } catch (error) {
      throw new CourseError(
        `vitest could not start: it ${(error as Error).message}. Try npm install.`,
      );
    }
    return this.host;
  }
}

/** Lends `work` a workbench for each core, or `most` of them, and clears them away afterwards. */
export async function withWorkbenches<T>(
  work: (benches: Workbench[]) => Promise<T>,
  most = MOST_WORKBENCHES,
): Promise<T> {
  const count = Math.min(availableParallelism(), most);
  const benches = Array.from({ length: count }, () => new Workbench());
  try {
    return await work(benches);
  } finally {
    for (const bench of benches) bench.close();
  }
}

export function withWorkbench<T>(work: (bench: Workbench) => Promise<T>): Promise<T> {
  return withWorkbenches(([bench]) => work(bench), 1);
}

/** Does `work` for each item in turn, on whichever workbench is free. */
export async function shareOut<Item>(
  items: Iterable<Item>,
  benches: Workbench[],
  work: (item: Item, bench: Workbench) => Promise<void>,
): Promise<void> {
  const waiting = [...items].values();
  const workers = benches.map(async (bench) => {
    for (const item of waiting) await work(item, bench);
  });
  // An error is passed on only once every workbench is free again.
  await Promise.allSettled(workers);
  await Promise.all(workers);
}
