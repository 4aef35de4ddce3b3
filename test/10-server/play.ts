import { BadInput, DONE, type Playground, requireRange } from "../harness/playground.ts";
import { raw } from "../harness/steps.ts";
import type { Trace } from "../harness/trace.ts";
import { clientView, eventsView, start, TOOLS } from "./support/rig.ts";
import type { TestServer } from "./support/test-server.ts";

const NAMES = ["a", "b", "c"];
const SHOWN_LENGTH = 200;
const DAY_MS = 24 * 3600 * 1000;

/** The client of that name, as a step spells it. It connects if it has not, or has been closed. */
function client(t: Trace, name: string): unknown {
  const server: TestServer = t.scope.server;
  if (!NAMES.includes(name)) throw new BadInput(`NAME is one of ${NAMES.join(", ")}.`);
  if (server.isStopped) throw new BadInput("The server has stopped. Try crash, to start it again.");
  const socket = t.scope[name];
  if (!server.fakeSockets.includes(socket) || socket.state !== "open") {
    t.run`let ${raw(name)} = server.connect(${name})`;
  }
  return raw(name);
}

/** What each client has been sent since this was last asked. */
function heard(t: Trace): unknown {
  const server: TestServer = t.scope.server;
  const news = server.fakeSockets.flatMap((socket) => {
    const text = socket.read();
    if (text === "") return [];
    return [[socket.name, text.length > SHOWN_LENGTH ? `${text.length} characters` : text]];
  });
  return news.length > 0 ? Object.fromEntries(news) : DONE;
}

export default {
  imports: TOOLS,
  setup(t) {
    start(t, "", undefined, (server) => {
      const latest = new Map(server.fakeSockets.map((socket) => [socket.name, socket]));
      return [...[...latest.values()].map(clientView), eventsView(server)];
    });
  },
  commands: [
    {
      usage: "send NAME TEXT [KEY] [VALUE]",
      about: "a, b or c sends a command; quote a long one",
      run(t, name: string, ...words: string[]) {
        t.run`${client(t, name)}.send(${`${words.join(" ")}\r\n`})`;
        return DONE;
      },
    },
    {
      usage: "flood NAME COUNT",
      about: "a client sends COUNT pings at once",
      run(t, name: string, count: number) {
        requireRange("COUNT", count, 1, 200_000);
        t.run`${client(t, name)}.send("PING\r\n".repeat(${count}))`;
        return DONE;
      },
    },
    {
      usage: "turn",
      about: "end the turn: run, sync, reply",
      run(t) {
        t.run`server.endTurn()`;
        for (const socket of t.scope.server.fakeSockets) socket.deliver();
        return heard(t);
      },
    },
    {
      usage: "stall NAME",
      about: "a client stops reading",
      run(t, name: string) {
        t.run`${client(t, name)}.stopReading()`;
        return DONE;
      },
    },
    {
      usage: "drain NAME",
      about: "a client reads again",
      run(t, name: string) {
        t.run`${client(t, name)}.startReading()`;
        return heard(t);
      },
    },
    {
      usage: "end NAME",
      about: "a client closes its sending half",
      run(t, name: string) {
        t.run`${client(t, name)}.endInput()`;
        return DONE;
      },
    },
    {
      usage: "tick [MS]",
      about: "move the clock on, and run the cron",
      run(t, ms: number = 100) {
        requireRange("MS", ms, 0, DAY_MS);
        t.run`server.fakeClock.advance(${ms})`;
        t.run`server.tick()`;
        return DONE;
      },
    },
    {
      usage: "break",
      about: "make the next sync fail",
      run(t) {
        t.run`server.fakeDisk.failNext("sync")`;
        return DONE;
      },
    },
    {
      usage: "stop",
      about: "shut down cleanly",
      run(t) {
        t.run`server.stop()`;
        return heard(t);
      },
    },
    {
      usage: "crash",
      about: "cut the power, and start again",
      run(t) {
        t.run`server = server.afterPowerCut()`;
        return t.run`Object.fromEntries(server.store)`;
      },
    },
  ],
} satisfies Playground;
