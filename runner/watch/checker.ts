import { currentOf, nextSeed, survey } from "../check/gate.ts";
import { judge } from "../check/judge.ts";
import { outlookLines } from "../check/next-step-view.ts";
import { firstOpenTask, type Standing } from "../check/verdict.ts";
import { oneTaskLines, paragraph } from "../check/verdict-view.ts";
import type { Workbench } from "../check/workbench.ts";
import { isSkipped } from "../course/skip-mark.ts";
import { isSameTree, learnerTree, type Tree } from "../course/tree.ts";
import { messageOf } from "../system/file-errors.ts";
import { LatestOnly } from "../system/latest-only.ts";
import { colors } from "../system/terminal.ts";

/** Checks the course again and again. A new check cuts short the one that is under way. */
export class Checker {
  standings: Standing[] = [];
  private lastSeen: Tree = new Map();
  private readonly checks = new LatestOnly((error) => {
    this.standings = [];
    const advice = [...paragraph(messageOf(error)), "", "  Then press r."];
    this.show([colors.red("✗ The check could not run."), "", ...advice]);
  });

  constructor(
    private readonly bench: Workbench,
    /** Gets each new verdict, or none if only `busy`, what is still being done, has changed. */
    private readonly show: (lines: string[] | undefined, busy?: string) => void,
  ) {}

  checkIfChanged(): void {
    try {
      if (isSameTree(learnerTree(), this.lastSeen)) return;
    } catch {
      // A file cannot be read. The check will meet that too, and say so.
    }
    this.check();
  }

  check(): void {
    this.checks.start((signal) => this.checkAll(signal));
  }

  stop(): void {
    this.checks.stop();
  }

  private async checkAll(signal: AbortSignal): Promise<void> {
    this.lastSeen = learnerTree();
    await this.checkCurrentTask(this.lastSeen, signal);
    this.standings = await survey(this.bench, {
      explain: true,
      signal,
      onCheck: ({ number }) => this.show(undefined, `Checking chapter ${number}…`),
      onFailure: (standing) => {
        if (!standing.verdict?.tasks.some(({ state }) => state === "failed")) return;
        this.show(outlookLines([standing]), "Checking whether an earlier chapter is the cause…");
      },
    });
    this.show(outlookLines(this.standings));
  }

  /** The learner is waiting to hear about one task, so that is run first, without its large cases. */
  private async checkCurrentTask(tree: Tree, signal: AbortSignal): Promise<void> {
    const current = currentOf(this.standings);
    const id = current?.verdict && firstOpenTask(current.verdict)?.id;
    if (current === undefined || id === undefined || isSkipped(current.chapter, tree)) return;

    const { chapter, passedTasks } = current;
    this.show(undefined, `Checking task ${id}…`);
    const seed = nextSeed(chapter);
    const verdict = await judge(this.bench, chapter, tree, {
      seed,
      tasks: [id],
      largeOf: [],
      signal,
    });
    const tasks = verdict.tasks.filter((it) => it.id === id);
    this.show(oneTaskLines(chapter, { ...verdict, tasks }, passedTasks), "Checking the rest…");
  }
}
