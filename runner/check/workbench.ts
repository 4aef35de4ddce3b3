import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Settings } from "../../test/harness/settings.ts";
import type { Defect } from "../course/defect.ts";
import { Scratch } from "../course/scratch.ts";
import type { Tree } from "../course/tree.ts";
import { Child, ChildDied } from "../system/child.ts";
import { CourseError } from "../system/errors.ts";
import { readText } from "../system/files.ts";
import type { HostReply, HostRequest, TestResult, Thrown } from "./suite-host.ts";
import { typecheck } from "./typecheck.ts";

export interface SuiteRun {
  tests: TestResult[];
  errors: Thrown[];
  /** Set if the process was lost. `task` is the one whose test was running, if any was. */
  death?: { how: string; task?: string };
}

const START_DEADLINE_MS = 120_000;
/** The host has a keener watchdog of its own. This one is for when the host itself is stuck. */
const RUN_DEADLINE_MS = 600_000;

/** A place to try trees: a scratch folder and a warm vitest. It runs one tree at a time. */
export class Workbench {
  private readonly scratch = new Scratch();
  private host: Child<HostRequest, HostReply> | undefined;

  typecheck(tree: Tree): Promise<Defect | undefined> {
    this.scratch.lay(tree);
    return typecheck(this.scratch);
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
      const task = /^\d+\.\d+/.exec(readText(breadcrumb) ?? "")?.[0];
      return { tests: [], errors: [], death: { how: error.message, task } };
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

/** Lends `work` a workbench, and clears it away afterwards. */
export async function withWorkbench<T>(work: (bench: Workbench) => Promise<T>): Promise<T> {
  const bench = new Workbench();
  try {
    return await work(bench);
  } finally {
    bench.close();
  }
}
