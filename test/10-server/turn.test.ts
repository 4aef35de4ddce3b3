import fc from "fast-check";
import { budget } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import type { Trace } from "../harness/trace.ts";
import { drawEvents, start, TOOLS } from "./support/rig.ts";
import type { TestServer } from "./support/test-server.ts";

const { task, example, property } = suite(TOOLS);

const CLIENTS = ["a", "b", "c"];
const SENDS = CLIENTS.flatMap((client) =>
  ["INCR n", "GET n", "DEL n", "SAVE"].map((command) => `${client} ${command}`),
);
/** Something that a client does, or "turn", or "rewrite", which puts a new log in place. */
const STEPS = [...SENDS, "turn", "turn", "turn", "turn", "rewrite", "c stalls", "c reads"];

/** One counter, and what each client has sent and is owed. */
class Model {
  count: number | undefined;
  isStalled = false;
  isBlocked = false;
  readonly waiting = new Map<string, string[]>();
  /** The clients that are ready, in the order in which they became so. */
  readonly ready = new Set<string>();

  wake(client: string): void {
    if (this.waiting.has(client) && !(client === "c" && this.isBlocked)) this.ready.add(client);
  }

  answer(command: string): string {
    const { count } = this;
    if (command === "SAVE") return "+OK\r\n";
    if (command === "GET n") return count ? `$${String(count).length}\r\n${count}\r\n` : "$-1\r\n";
    this.count = command === "INCR n" ? (count ?? 0) + 1 : undefined;
    return `:${this.count ?? Number(count !== undefined)}\r\n`;
  }
}

function endTurn(t: Trace, model: Model): void {
  const server: TestServer = t.scope.server;
  const syncsBefore = server.syncCount;
  const writesBefore = CLIENTS.map((client) => t.scope[client].writes.length);
  const saves = [...model.waiting.values()].flat().filter((command) => command === "SAVE").length;
  t.run`server.endTurn()`;
  const syncs = server.syncCount - syncsBefore;
  budget("A turn's writes must share one sync.", "syncs in this turn", syncs, 1 + 2 * saves);
  const owed = new Map<string, string[]>();
  for (const client of model.ready) {
    owed.set(client, [(model.waiting.get(client) ?? []).map((it) => model.answer(it)).join("")]);
    model.waiting.delete(client);
    if (client === "c") model.isBlocked = model.isStalled;
  }
  model.ready.clear();
  CLIENTS.forEach((client, index) => {
    const expected = owed.get(client) ?? [];
    if (String(t.scope[client].writes.slice(writesBefore[index])) === String(expected)) return;
    t.expect`${raw(client)}.writes.slice(${writesBefore[index]})`.toBe(
      expected,
      "Each client of the group must be run in order, and get its replies in one write.",
    );
  });
}

function play(t: Trace, model: Model, step: string): void {
  if (step === "turn") {
    endTurn(t, model);
  } else if (step === "rewrite") {
    t.run`server.store.startRewrite()`;
    t.run`server.store.tick()`;
  } else if (step === "c stalls") {
    t.run`c.stopReading()`;
    model.isStalled = true;
  } else if (step === "c reads") {
    t.run`c.startReading()`;
    model.isStalled = model.isBlocked = false;
    model.wake("c");
  } else {
    const [client, command] = [step[0], step.slice(2)];
    t.run`${raw(client)}.send(${`${command}\r\n`})`;
    model.waiting.set(client, [...(model.waiting.get(client) ?? []), command]);
    model.wake(client);
  }
}

task("10.6", "commitGroup", () => {
  example("a write is answered once it is safe", (t) => {
    start(t, "a", undefined, drawEvents);
    t.run`a.send("SET k 1\r\n")`;
    t.run`server.endTurn()`;
    t.expect`a.read()`.toBe("+OK\r\n", "A turn must run each batch and send its replies.");
    t.expect`server.afterPowerCut().store.get("k")`.toBe("1", "An answered write was lost.");
  });

  example("writers share one sync", (t) => {
    const server = start(t, "ab", undefined, drawEvents);
    t.run`a.send("SET x 1\r\n")`;
    t.run`b.send("SET y 2\r\n")`;
    t.run`server.endTurn()`;
    budget("A turn's writes must share one sync.", "syncs", server.syncCount, 1);
    t.expect`a.read() + b.read()`.toBe("+OK\r\n+OK\r\n", "Every client must be answered.");
  });

  example("a reader waits for the sync too", (t) => {
    start(t, "ab", undefined, drawEvents);
    t.run`a.send("SET k 1\r\n")`;
    t.run`b.send("GET k\r\n")`;
    t.run`server.endTurn()`;
    t.expect`b.read()`.toBe("$1\r\n1\r\n", "The batches must run in the order of the group.");
  });

  example("a client with no replies is flushed too", (t) => {
    start(t, "a");
    t.run`a.endInput()`;
    t.run`server.endTurn()`;
    t.expect`a.state`.toBe("ended", "Flush even a client with no replies: it may be closing.");
  });

  for (const appendfsync of ["pertick", "no"] as const) {
    example(`under ${appendfsync}, replies do not wait`, (t) => {
      const server = start(t, "a", { appendfsync }, drawEvents);
      t.run`a.send("SET k 1\r\n")`;
      t.run`server.endTurn()`;
      budget('Only "always" syncs in a turn.', "syncs", server.syncCount, 0);
      t.expect`a.read()`.toBe("+OK\r\n", "Replies must be sent under every policy.");
    });
  }

  example("if the sync fails, nobody hears of the write", (t) => {
    start(t, "ab", undefined, drawEvents);
    t.run`server.fakeDisk.failNext("sync")`;
    t.run`a.send("SET k 1\r\n")`;
    t.run`server.endTurn()`;
    t.expect`server.stopsSeen`.toBe(
      ["LogFailedError"],
      "Memory holds a write that the disk may not. Call `abort`, once, with the sync's error.",
    );
    t.expect`[a.state, b.state]`.toBe(["destroyed", "destroyed"], "Every client must be dropped.");
  });

  example("a sync that failed inside SAVE counts too", (t) => {
    start(t, "a", undefined, drawEvents);
    t.run`server.fakeDisk.failNext("sync")`;
    t.run`a.send("SET k 1\r\nSAVE\r\n")`;
    t.run`server.endTurn()`;
    t.expect`server.stopsSeen`.toBe(["LogFailedError"], "A failed log must stop the server.");
  });

  example("a full disk refuses writes, and serves reads", (t) => {
    start(t, "a", undefined, drawEvents);
    t.run`server.fakeDisk.room = 40`;
    t.run`a.send("SET k 1\r\nSET k 2\r\nGET k\r\n")`;
    t.run`server.endTurn()`;
    t.expect`a.read().replace(/MISCONF.*/, "MISCONF")`.toBe(
      "+OK\r\n-MISCONF\r\n$1\r\n1\r\n",
      "A write that did not fit changed nothing, so the server must go on.",
    );
  });

  example("a long pipeline does not hold the others up", (t) => {
    const server = start(t, "ab");
    t.run`a.send("PING\r\n".repeat(1100))`;
    t.run`b.send("PING\r\n")`;
    t.run`server.endTurn()`;
    budget("Each client gets one batch in a turn.", "commands run", server.stats.commands, 1025);
    t.expect`b.read()`.toBe("+PONG\r\n", "Every client of the group must be served.");
    t.run`server.settle()`;
    t.expect`a.read().length / 7`.toBe(1100, "Later turns must answer the rest.");
  });

  example("a client may write a whole pipeline before it reads", (t) => {
    start(t, "a", { "max-input-bytes": 200, "max-output-bytes": 20 });
    t.run`a.stopReading()`;
    t.loop(40, () => t.run`a.send("PING\r\n")`);
    t.run`a.endInput()`;
    t.run`server.settle()`;
    t.expect`a.writes.length`.toBe(1, "No command may run for a client that is blocked.");
    t.run`a.startReading()`;
    t.run`server.settle()`;
    t.expect`[a.read().length / 7, a.state]`.toBe([40, "ended"], "It is owed every reply.");
  });

  property(
    "what any client has been told outlives a power cut",
    fc.record({ steps: fc.array(oneOf(STEPS), { maxLength: 20, size: "max" }) }),
    (t, { steps }) => {
      start(t, "abc", undefined, drawEvents);
      const model = new Model();
      for (const step of [...steps, "turn"]) play(t, model, step);
      t.expect`server.afterPowerCut().store.get("n")`.toBe(
        model.count?.toString(),
        "A power cut took back what a client had been told.",
      );
    },
    {
      runs: 25,
      pinned: [
        { steps: ["a INCR n", "b SAVE", "c INCR n"] },
        { steps: ["a INCR n", "b GET n", "turn", "a INCR n", "rewrite", "b GET n"] },
        { steps: ["a INCR n", "a INCR n", "turn", "rewrite", "a INCR n", "turn", "b DEL n"] },
        { steps: ["c stalls", "c INCR n", "turn", "c INCR n", "a GET n", "turn", "c reads"] },
      ],
    },
  );
});
