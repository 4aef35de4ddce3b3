import { budget } from "../../harness/failure.ts";
import { raw } from "../../harness/steps.ts";
import type { Trace } from "../../harness/trace.ts";
import type { TestServer } from "./test-server.ts";

/** One for the log, and one for the snapshot. */
const SYNCS_PER_SAVE = 2;
const CLIENTS = ["a", "b", "c"];
const SENDS = CLIENTS.flatMap((client) =>
  ["INCR n", "GET n", "DEL n", "SAVE"].map((command) => `${client} ${command}`),
);
/** A client's doing, "turn", "rewrite", which puts a new log in place, or "begin", which only starts to. */
export const STEPS = [
  ...SENDS,
  "turn",
  "turn",
  "turn",
  "turn",
  "rewrite",
  "begin",
  "c stalls",
  "c reads",
];

/** The clients to connect for `steps`: all up to the last that takes one. */
export function clientsOf(steps: string[]): string {
  const last = CLIENTS.findLastIndex((name) => steps.some((step) => step.startsWith(`${name} `)));
  return CLIENTS.slice(0, last + 1).join("");
}

/** One counter, and what each client has sent and is owed. */
export class Model {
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
  const writesBefore = server.fakeSockets.map(({ writes }) => writes.length);
  const saves = [...model.waiting.values()].flat().filter((command) => command === "SAVE").length;
  t.run`server.endTurn()`;
  const syncs = server.syncCount - syncsBefore;
  const isAlways = server.config.appendfsync === "always";
  const headline = isAlways
    ? "A turn's writes must share one sync."
    : 'Only "always" syncs in a turn.';
  budget(headline, "syncs in this turn", syncs, Number(isAlways) + SYNCS_PER_SAVE * saves);
  const owed = new Map<string, string[]>();
  for (const client of model.ready) {
    owed.set(client, [(model.waiting.get(client) ?? []).map((it) => model.answer(it)).join("")]);
    model.waiting.delete(client);
    if (client === "c") model.isBlocked = model.isStalled;
  }
  model.ready.clear();
  server.fakeSockets.forEach(({ name: client }, index) => {
    const expected = owed.get(client) ?? [];
    if (String(t.scope[client].writes.slice(writesBefore[index])) === String(expected)) return;
    t.expect`${raw(client)}.writes.slice(${writesBefore[index]})`.toBe(
      expected,
      "Run the batches in the order of the group, which is that in which its clients became ready. Each then gets its replies in one write.",
    );
  });
}

export function play(t: Trace, model: Model, step: string): void {
  if (step === "turn") {
    endTurn(t, model);
  } else if (step === "begin") {
    t.run`server.store.startRewrite()`;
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
