import type { ServerConfig } from "#work/10-server/config.ts";
import type { Connection } from "#work/10-server/connection.ts";
import { fail, invariant } from "../../harness/failure.ts";
import type { FakeSocket } from "../../harness/fake-socket.ts";
import { brief } from "../../harness/literal.ts";
import { raw, type Scope } from "../../harness/steps.ts";
import type { Trace } from "../../harness/trace.ts";
import type { FactsView, Item, ListView, View } from "../../harness/views.ts";
import { TestServer } from "./test-server.ts";

const SYNC_FIRST = invariant("No reply before its sync");
const SILENT = invariant("A closed socket gets no write");
const PAUSED = invariant("Paused means paused");
const THAWED = invariant("Time moves between batches");
const EVENTS_SHOWN = 6;
const REWRITING = "log.rewriting";

export function bytes(text: string): Buffer {
  return Buffer.from(text);
}

/** `text` behind its length, as chapter 9's frames have it. */
export function frame(text: string): Buffer {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(Buffer.byteLength(text));
  return Buffer.concat([length, bytes(text)]);
}

/** What the steps of every test can name. */
export const TOOLS: Scope = { TestServer, bytes, frame };

export function checkInvariants(server: TestServer): void {
  for (const { text, atRisk } of server.socketEvents) {
    SYNC_FIRST.require(atRisk === 0, () => `a ${text}, with ${atRisk} bytes of log unsynced`);
  }
  for (const { misuse, connection, isPaused } of server.fakeSockets) {
    SILENT.require(misuse === null, () => `${misuse}`);
    PAUSED.require(
      connection === null || connection.isPaused === isPaused,
      () => `isPaused is ${!isPaused}, and the socket is ${isPaused ? "paused" : "not"}`,
    );
  }
  THAWED.require(server.clock.frozenAt === null, () => "the clock is still frozen");
  if (server.stopsSeen.length > 1) {
    fail(
      "The store must be closed only once. Whatever closes it sets `isStopped`, and a turn can do that, by aborting or by running SHUTDOWN.",
      `closeStore has run ${server.stopsSeen.length} times`,
    );
  }
}

/** One client, as the server has it and as its socket has it. */
export function clientView(socket: FakeSocket<Connection>): FactsView {
  const { connection, name, state, writes } = socket;
  const title = `${name}: ${state}${socket.isPaused ? ", paused" : ""}`;
  const sent: [string, string] = ["written", brief(writes.join(""), 22)];
  if (connection === null) return { kind: "facts", title, facts: [sent] };
  const { parser, replies, session } = connection;
  const flags = [
    connection.isBehind && "behind",
    connection.isBlocked && "blocked",
    connection.isInputOver && "input over",
    connection.isClosed ? "closed" : session.closing !== null && `to ${session.closing}`,
  ].filter(Boolean);
  return {
    kind: "facts",
    title,
    facts: [
      ["flags", flags.join(", ") || "none"],
      ["held", `${parser?.held ?? 0} B in, ${replies.size} B out`],
      sent,
    ],
  };
}

/** What the server has done to the disk and to the sockets, in order. */
export function eventsView({ fakeDisk, socketEvents, callsAtStart }: TestServer): ListView {
  const items: Item[] = [];
  let shown = callsAtStart;
  let isRenamed = false;
  const addDiskCalls = (upTo: number): void => {
    for (const { name, path } of fakeDisk.calls.slice(shown, upTo)) {
      // An open file keeps the name that it was made with, even once a rewrite has made it the log.
      const isLog = isRenamed && path === REWRITING && (name === "append" || name === "sync");
      if (path === REWRITING && !isLog)
        isRenamed = name === "rename" || (isRenamed && name !== "create");
      items.push({ text: `${name} ${isLog ? "log" : path}` });
    }
    shown = upTo;
  };
  for (const { text, diskCalls, atRisk } of socketEvents) {
    addDiskCalls(diskCalls);
    items.push({ text, fault: atRisk > 0 ? "too soon" : undefined });
  }
  addDiskCalls(fakeDisk.calls.length);
  return { kind: "list", title: "disk and sockets, in order", items: items.slice(-EVENTS_SHOWN) };
}

export type Drawing = (server: TestServer) => View[];
export const drawClients: Drawing = (server) => server.fakeSockets.slice(-2).map(clientView);
export const drawEvents: Drawing = (server) => [eventsView(server)];

/** Declares `server`, and a client for each letter of `clients`. */
export function start(
  t: Trace,
  clients: string,
  settings?: Partial<ServerConfig>,
  draw: Drawing = drawClients,
): TestServer {
  if (settings === undefined) t.run`let server = new TestServer()`;
  else t.run`let server = new TestServer(${settings})`;
  t.watch({ check: () => checkInvariants(t.scope.server), views: () => draw(t.scope.server) });
  for (const name of clients) t.run`const ${raw(name)} = server.connect()`;
  return t.scope.server;
}

/** Declares `server`, and one `connection` whose methods the test calls itself. */
export function startConnection(t: Trace, settings?: Partial<ServerConfig>): void {
  start(t, "", settings);
  t.run`const connection = server.newConnection()`;
}

/** `text` arrives at `connection`, which runs one batch. */
export function run(t: Trace, text: string): void {
  t.run`connection.receive(bytes(${text}))`;
  t.run`connection.runBatch()`;
}
