import type { Keyspace } from "../06-expiry/keyspace.ts";
import type { Log } from "../07-aof/log.ts";
import { Draft, replaceLog } from "./draft.ts";
import { rewritingPath } from "./folder.ts";
import type { RewriteLimits } from "./options.ts";
import { headerAfter, positionOf } from "./position.ts";
import { Rewrite } from "./rewrite.ts";

export type RewriteState = "idle" | "active" | "aborting";

/** The wait after one failed rewrite. It doubles with each further failure, up to the longest. */
export const FIRST_WAIT_MS = 1000;
export const LONGEST_WAIT_MS = 60_000;

/** Decides when a log is rewritten, and sees each rewrite through to its end, good or bad. */
export class Rewriter {
  state: RewriteState = "idle";
  /** The rewrite that is active or aborting. */
  rewrite: Rewrite | null = null;
  /** The size of the log when it was opened, or when the last rewrite finished. */
  baseSize: number;
  /** How many rewrites have finished. */
  finished = 0;
  /** How many have failed since the last one that finished. */
  failures = 0;
  /** When the last of those failed, by `clock.monotonic()`, and why. */
  failedAt = 0;
  lastError: string | null = null;

  constructor(
    readonly keyspace: Keyspace,
    readonly log: Log,
    readonly limits: RewriteLimits,
  ) {
    this.baseSize = log.size;
  }

  /** Task 8.7. Whether an idle rewriter should begin: a wait has run out, or the log has grown. */
  isDue(): boolean {
    if (this.failures > 0) {
      const wait = Math.min(FIRST_WAIT_MS * 2 ** (this.failures - 1), LONGEST_WAIT_MS);
      return this.keyspace.clock.monotonic() >= this.failedAt + wait;
    }
    const { rewriteMinSize, rewriteGrowth } = this.limits;
    const { size } = this.log;
    if (rewriteGrowth === 0 || size < rewriteMinSize) return false;
    return (size - this.baseSize) * 100 >= this.baseSize * rewriteGrowth;
  }

  /**
   * Task 8.8. Does one tick's share of the active `rewrite`. That ends with the draft synced, or
   * else as the new log, with `finish` called. It never throws: on any error it calls `abort`.
   */
  advance(rewrite: Rewrite): void {
    try {
      const isCopied = rewrite.copySlice();
      rewrite.drain();
      if (isCopied) {
        replaceLog(this.log, rewrite.draft);
        this.finish();
      } else {
        // A sync for each slice leaves the last one no more to do than the others.
        rewrite.draft.sync();
      }
    } catch (error) {
      this.abort(error);
    }
  }

  /** Does what the state calls for. It never throws. */
  tick(): void {
    if (this.log.failure === null && this.state === "idle" && this.isDue()) this.start();
    if (this.log.failure !== null && this.state === "active") this.abort(this.log.failure);
    if (this.rewrite !== null && this.state === "active") this.advance(this.rewrite);
    if (this.state === "aborting") this.cleanUp();
  }

  /** Begins a rewrite, unless one is under way, and says which. It copies no key yet. */
  start(): boolean {
    if (this.state !== "idle") return false;
    const { keyspace, log, limits } = this;
    try {
      const draft = new Draft(log.disk, rewritingPath(log.path), log.fsyncMode);
      const rewrite = new Rewrite(keyspace, draft, limits);
      this.rewrite = rewrite;
      this.state = "active";
      rewrite.begin(headerAfter(positionOf(log), keyspace.clock.now()));
      log.onAppend = (bytes) => {
        if (rewrite.remember(bytes)) return;
        this.abort(new Error(`The diff buffer went over ${limits.rewriteDiffLimit} bytes`));
      };
    } catch (error) {
      this.abort(error);
    }
    return true;
  }

  /** The draft has become the log. */
  finish(): void {
    this.log.onAppend = null;
    this.state = "idle";
    this.rewrite = null;
    this.baseSize = this.log.size;
    this.finished++;
    this.failures = 0;
    this.lastError = null;
  }

  /** Gives the rewrite up. This may be in the middle of a write, so it leaves the disk to `tick`. */
  abort(error: unknown): void {
    this.log.onAppend = null;
    this.state = "aborting";
    this.failures++;
    this.failedAt = this.keyspace.clock.monotonic();
    this.lastError = error instanceof Error ? error.message : String(error);
  }

  /** Drops any rewrite that is under way, because the log is about to close. */
  close(): void {
    this.log.onAppend = null;
    this.cleanUp();
  }

  private cleanUp(): void {
    try {
      this.rewrite?.draft.discard();
    } catch {
      this.state = "aborting"; // The draft is still there, so the next tick or open tries again.
      return;
    }
    this.rewrite = null;
    this.state = "idle";
  }
}
