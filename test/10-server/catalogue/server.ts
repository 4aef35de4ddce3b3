import { editing, type Mistake, mistake } from "../../harness/catalogue.ts";

const server = editing("server.ts");

const RUN_ALL = "for (const connection of group) connection.runBatch();";
const SYNC = 'if (this.config.appendfsync === "always") this.store.sync();';
const LAST_TURNS =
  "while ([...this.connections].some((connection) => connection.isReady)) this.endTurn();";

export default [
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
    "10.1",
    "ends a refused socket only if the write gave true",
    server.swap(
      "socket.write(TOO_MANY_CLIENTS); socket.end();",
      "if (socket.write(TOO_MANY_CLIENTS)) socket.end();",
    ),
  ),
  mistake("10.1", "never resumes a refused socket", server.swap("socket.resume();", "")),
  mistake(
    "10.1",
    "counts refusals for all servers together",
    server.swap("this.stats.rejected++;", "this.stats.rejected = ++refusals;"),
    server.append("let refusals = 0;"),
  ),
  mistake(
    "10.1",
    "never goes above the default limit",
    server.swap('< this.config["max-clients"]', '< Math.min(this.config["max-clients"], 10_000)'),
  ),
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
    server.swap("this.abort(error);", "for (const each of group) each.flush(); this.abort(error);"),
  ),
  mistake(
    "10.6",
    "flushes only clients that have replies",
    server.swap("connection.flush();", "if (connection.replies.size > 0) connection.flush();"),
  ),
  mistake(
    "10.6",
    "flushes a closing client at once",
    server.swap(
      RUN_ALL,
      "for (const each of group) { each.runBatch(); if (each.session.closing !== null) each.flush(); }",
    ),
  ),
  mistake(
    "10.6",
    "runs the oldest connection first",
    server.swap(
      RUN_ALL,
      "for (const each of this.connections) if (group.includes(each)) each.runBatch();",
    ),
  ),
  mistake(
    "10.6",
    "leaves the sync to a rewrite that is under way",
    server.swap(SYNC, `if (this.store.rewriteState === "idle") ${SYNC}`),
  ),
  mistake(
    "10.6",
    "aborts only for the log's own error",
    server.swap(
      "this.abort(error);",
      'if ((error as Error).name === "LogFailedError") this.abort(error);',
    ),
  ),
  mistake(
    "10.6",
    "commits a thousand clients at a time",
    server.swap(
      RUN_ALL,
      `if (group.length > 1000) { this.commitGroup(group.slice(0, 1000)); this.commitGroup(group.slice(1000)); return; } ${RUN_ALL}`,
    ),
  ),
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
  mistake(
    "10.8",
    "gives up after a thousand turns",
    server.swap(
      "while ([...this.connections].some((connection) => connection.isReady))",
      "for (let turns = 0; turns < 1000 && [...this.connections].some((each) => each.isReady); turns++)",
    ),
  ),
  mistake(
    "10.8",
    "drops a client that is closed already",
    server.swap(
      "connection.hangUp();",
      "if (connection.isClosed) connection.drop(); else connection.hangUp();",
    ),
  ),
  mistake(
    "10.8",
    "syncs by itself, and lets the error out",
    server.swap("this.closeStore(); }", "this.store.sync(); this.closeStore(); }"),
  ),
] satisfies Mistake[];
