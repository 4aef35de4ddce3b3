import { alternative, type Catalogue, editing } from "../harness/catalogue.ts";
import connectionMistakes from "./catalogue/connection.ts";
import cronMistakes from "./catalogue/cron.ts";
import serverMistakes from "./catalogue/server.ts";

const connection = editing("connection.ts");
const server = editing("server.ts");

export default {
  mistakes: [...connectionMistakes, ...serverMistakes, ...cronMistakes],
  alternatives: [
    alternative(
      "asks the log whether to sync, flushes backwards, and pauses or resumes every time",
      "Each function decides afresh from what it sees, but commitGroup leans on the log's fields, and the socket gets calls that change nothing.",
      server.rewrite(
        "commitGroup",
        `for (const each of group) each.runBatch();
        const { log } = this.store;
        if (this.config.appendfsync === "always" && log.size > log.syncedSize) {
          try {
            log.sync();
          } catch (error) {
            this.abort(error);
          }
        }
        for (const each of group.toReversed()) each.flush();`,
      ),
      connection.rewrite(
        "throttle",
        `const held = this.parser === null ? 0 : this.parser.held;
        const isOver = 2 * held >= this.limits.maxInputBytes;
        const isAhead = !this.isBlocked && held >= READ_AHEAD_BYTES;
        const wanted = this.isBehind && !this.isClosed && (isOver || isAhead);
        this.socket[wanted ? "pause" : "resume"]();
        this.isPaused = wanted;`,
      ),
    ),
    alternative(
      "thaws in a finally, reads refused clients, and stops by recursion, the store first",
      "No way out of a batch can leave the clock frozen, but stop uses a stack frame for each of its last turns.",
      connection.rewrite(
        "runBatch",
        `let left = BATCH_COMMANDS;
        this.clock.freeze();
        try {
          while (left-- > 0 && !this.session.closing && !this.replies.isFull) {
            const args = this.parser === null ? null : this.parser.next();
            if (args !== null) {
              this.answer(args);
              continue;
            }
            this.isBehind = false;
            const problem = this.parser?.error ?? null;
            if (problem !== null) this.replies.add(problem);
            else if (!this.isInputOver) return;
            this.session.closing = "flush";
          }
        } finally {
          this.clock.thaw();
        }`,
      ),
      server.swap("socket.resume();", 'socket.on("data", () => {});'),
      server.rewrite(
        "stop",
        `if (this.isStopped) return;
        if (Array.from(this.connections).find((each) => each.isReady)) {
          this.endTurn();
          this.stop();
          return;
        }
        this.closeStore();
        for (const each of this.connections) each.hangUp();`,
      ),
    ),
  ],
  bugs: [
    "10.3 takes a command that it has no room for",
    "10.6 replies before the sync",
    "10.6 lets readers go first",
    "10.6 syncs for each client",
    "10.6 sends the replies after a failed sync",
    "10.4 destroys a socket that it should end",
    "10.6 skips the sync if SAVE made one earlier in the turn",
    "10.6 remembers an offset in a log that a rewrite replaces",
  ],
} satisfies Catalogue;
