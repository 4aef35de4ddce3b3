import { alternative, type Catalogue, editing, mistake } from "../harness/catalogue.ts";

const connection = editing("connection.ts");
const server = editing("server.ts");
const cron = editing("cron.ts");

const RUN_ALL = "for (const connection of group) connection.runBatch();";
const SYNC = 'if (this.config.appendfsync === "always") this.store.sync();';
const LAST_TURNS =
  "while ([...this.connections].some((connection) => connection.isReady)) this.endTurn();";

export default {
  mistakes: [
    mistake(
      "10.1",
      "counts clients that have left",
      server.swap("this.connections.size <", "this.stats.accepted <"),
    ),
    mistake(
      "10.1",
      "does not listen for a refused client's error",
      server.swap('socket.on("error", () => socket.destroy());', ""),
    ),
    mistake(
      "10.1",
      "gives away the place of a socket that has not gone",
      server.swap(
        "this.connections.size <",
        "[...this.connections].filter((each) => !each.isClosed).length <",
      ),
    ),
    mistake(
      "10.2",
      "takes all but a star for a frame",
      connection.swap("chunk[0] === 0", "chunk[0] !== 0x2a"),
    ),
    mistake("10.2", "chooses again for each chunk", connection.swap("parser ??=", "parser =")),
    mistake(
      "10.2",
      "leaves the limits out",
      connection.swap("new FrameParser(this.limits)", "new FrameParser()"),
    ),
    mistake(
      "10.3",
      "freezes the clock for each command",
      connection.swap("this.answer(args);", "this.clock.freeze(); this.answer(args);"),
    ),
    mistake(
      "10.3",
      "returns with the clock frozen",
      connection.swap('session.closing = "flush"; break;', 'session.closing = "flush"; return;'),
    ),
    mistake("10.3", "runs the whole pipeline", connection.swap("count < BATCH_COMMANDS", "")),
    mistake(
      "10.3",
      "takes a command that it has no room for",
      connection.swap("replies.isFull || session.closing !== null", "session.closing !== null"),
      connection.swap("this.answer(args);", "if (replies.isFull) break; this.answer(args);"),
    ),
    mistake(
      "10.3",
      "closes a half-closed client with commands waiting",
      connection.swap(
        "this.clock.thaw();",
        'this.clock.thaw(); if (this.isInputOver) session.closing ??= "flush";',
      ),
    ),
    mistake(
      "10.3",
      "is no longer behind once the parser is empty",
      connection.swap(
        "this.answer(args);",
        "this.answer(args); if (parser?.held === 0) this.isBehind = false;",
      ),
    ),
    mistake(
      "10.4",
      "counts a flush of nothing as activity",
      connection.swap(
        "if (this.replies.size > 0) {",
        "this.activeAt = this.clock.monotonic(); if (this.replies.size > 0) {",
      ),
    ),
    mistake(
      "10.4",
      "ignores what write gives",
      connection.swap("this.isBlocked = !this.socket.write", "this.socket.write"),
    ),
    mistake(
      "10.4",
      "destroys a socket that it should end",
      connection.swap("this.socket.end();", "this.socket.destroy();"),
    ),
    mistake(
      "10.5",
      "pauses every blocked client",
      connection.swap("this.isBlocked ? half", "this.isBlocked ? 0"),
    ),
    mistake(
      "10.5",
      "pauses in the middle of a large command",
      connection.swap("!this.isClosed && this.isBehind &&", "!this.isClosed &&"),
    ),
    mistake("10.5", "never resumes", connection.swap("else this.socket.resume();", "")),
    mistake(
      "10.6",
      "replies before the sync",
      server.swap(RUN_ALL, "for (const each of group) { each.runBatch(); each.flush(); }"),
    ),
    mistake(
      "10.6",
      "lets readers go first",
      server.swap(
        RUN_ALL,
        `for (const each of group) {
          const before = this.store.log.size;
          each.runBatch();
          if (this.store.log.size === before) each.flush();
        }`,
      ),
    ),
    mistake(
      "10.6",
      "syncs for each client",
      server.swap(RUN_ALL, ""),
      server.swap(SYNC, `for (const each of group) { each.runBatch(); ${SYNC} }`),
    ),
    mistake(
      "10.6",
      "goes on after a failed sync",
      server.swap("this.abort(error);", "for (const each of group) each.drop();"),
    ),
    mistake(
      "10.6",
      "skips the sync if SAVE made one earlier in the turn",
      server.swap(RUN_ALL, `const { syncedSize } = this.store.log; ${RUN_ALL}`),
      server.swap(SYNC, `if (this.store.log.syncedSize === syncedSize) ${SYNC}`),
    ),
    mistake(
      "10.6",
      "remembers an offset in a log that a rewrite replaces",
      server.swap("isStopped = false;", "isStopped = false; syncedUpTo = 0;"),
      server.swap(
        SYNC,
        `if (this.store.log.size > this.syncedUpTo) {
          ${SYNC}
          this.syncedUpTo = this.store.log.size;
        }`,
      ),
    ),
    mistake(
      "10.6",
      "sends the replies after a failed sync",
      server.swap(
        "this.abort(error);",
        "for (const each of group) each.flush(); this.abort(error);",
      ),
    ),
    mistake(
      "10.6",
      "flushes only clients that have replies",
      server.swap("connection.flush();", "if (connection.replies.size > 0) connection.flush();"),
    ),
    mistake(
      "10.7",
      "never drops a closed client",
      cron.swap("connection.isReady", "connection.isReady || connection.isClosed"),
    ),
    mistake(
      "10.7",
      "lets the store's error out",
      cron.swap('server.warn("The housework failed", thrown);', "throw thrown;"),
    ),
    mistake("10.7", "takes a timeout of 0 for at once", cron.swap("timeoutMs > 0 &&", "")),
    mistake("10.7", "takes seconds for milliseconds", cron.swap('timeout"] * 1000', 'timeout"]')),
    mistake("10.8", "ends only one last turn", server.swap(LAST_TURNS, "this.endTurn();")),
    mistake(
      "10.8",
      "leaves a blocked client open",
      server.swap("connection.hangUp();", "if (!connection.isBlocked) connection.hangUp();"),
    ),
    mistake("10.8", "drops the clients", server.swap("connection.hangUp();", "connection.drop();")),
    mistake(
      "10.8",
      "closes a store that the last turn closed",
      server.swap(
        `${LAST_TURNS} if (this.isStopped) return;`,
        `if (this.isStopped) return; ${LAST_TURNS}`,
      ),
    ),
  ],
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
