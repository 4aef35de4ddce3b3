import { Dict } from "#work/05-progressive-rehash/dict.ts";
import type { SampleOptions } from "#work/06-expiry/options.ts";
import type { TickOptions } from "#work/07-aof/durable-store.ts";
import { DEFAULT_CONFIG, type ServerConfig } from "#work/10-server/config.ts";
import type { Connection } from "#work/10-server/connection.ts";
import { Server } from "#work/10-server/server.ts";
import { FakeClock } from "../../harness/fake-clock.ts";
import { FakeSocket } from "../../harness/fake-socket.ts";
import { seededRandom, steadyHash } from "../../harness/random.ts";
import { SimulatedDisk } from "../../harness/simulated-disk.ts";

/** A fake clock whose time of day can also move each time that it is read. */
class CreepingClock extends FakeClock {
  msPerNow = 0;

  override now(): number {
    this.wall += this.msPerNow;
    return this.wall;
  }
}

/** Something that the server did to a socket or to its store, after `diskCalls` calls to the disk. */
export interface SocketEvent {
  text: string;
  diskCalls: number;
  /** For a write: how many bytes of the log a power cut would have lost, if it should be none. */
  atRisk: number;
}

/** The learner's server on a simulated disk and a fake clock, with a record of what it does. */
export class TestServer extends Server {
  readonly fakeDisk: SimulatedDisk;
  readonly fakeClock: CreepingClock;
  readonly fakeSockets: FakeSocket<Connection>[] = [];
  readonly socketEvents: SocketEvent[] = [];
  /** How many calls the disk had seen when the server was up. */
  readonly callsAtStart: number;
  /** What it has passed to `report`. */
  readonly reported: string[];
  /** For each call of `onStop`, "clean" or the name of the error. */
  readonly stopsSeen: string[];
  /** The options of each run of active expiry. */
  readonly samplings: SampleOptions[] = [];
  /** The options of each call of `store.tick`. */
  readonly storeTicks: TickOptions[] = [];
  private readonly turnRequests: { count: number };
  /** The log after the last tick. What the cron appends is no client's write. */
  private logAfterTick: Buffer | "ticking" | undefined;

  constructor(
    private readonly settings: Partial<ServerConfig> = {},
    disk = new SimulatedDisk(),
    clock = new CreepingClock(),
  ) {
    const reported: string[] = [];
    const stopsSeen: string[] = [];
    const turnRequests = { count: 0 };
    const table = <V>(): Dict<string, V> => new Dict<string, V>({ hash: steadyHash, clock });
    super(
      { ...DEFAULT_CONFIG, dir: ".", "aof-filename": "log", ...settings },
      {
        disk,
        clock,
        random: seededRandom(1),
        tables: { values: table, deadlines: table },
        requestTurn: () => turnRequests.count++,
        report: (line) => reported.push(line),
        onStop: (error) => stopsSeen.push(error === null ? "clean" : (error as Error).name),
      },
    );
    this.fakeDisk = disk;
    this.fakeClock = clock;
    this.callsAtStart = disk.calls.length;
    this.reported = reported;
    this.stopsSeen = stopsSeen;
    this.turnRequests = turnRequests;
    const { keyspace } = this.store;
    const sample = keyspace.sample.bind(keyspace);
    keyspace.sample = (options = {}) => {
      this.samplings.push(options);
      return sample(options);
    };
    const tick = this.store.tick.bind(this.store);
    this.store.tick = (options = {}) => {
      this.storeTicks.push(options);
      tick(options);
    };
  }

  /** A client connects. This is the client's end. */
  connect(name = this.nextName): FakeSocket<Connection> {
    const socket = this.newSocket(name);
    socket.connection = this.accept(socket);
    return socket;
  }

  /** A client connects, and does not read. */
  connectSlowReader(): FakeSocket<Connection> {
    const socket = this.newSocket(this.nextName);
    socket.stopReading();
    socket.connection = this.accept(socket);
    return socket;
  }

  /** A client connects. This is the server's end, which does only what the test tells it to. */
  newConnection(): Connection {
    const socket = this.newSocket("socket");
    socket.connection = this.admit(socket);
    socket.removeAllListeners("drain");
    return socket.connection;
  }

  /** Plays the event loop: delivers what is waiting, and ends each turn that was asked for. */
  settle(): void {
    for (;;) {
      for (const socket of this.fakeSockets) socket.deliver();
      if (this.turnRequests.count === 0) return;
      this.turnRequests.count = 0;
      this.endTurn();
    }
  }

  /** Cuts the power, and starts a new server on what is left. */
  afterPowerCut(): TestServer {
    this.fakeDisk.powerCut();
    return new TestServer(this.settings, this.fakeDisk, this.fakeClock);
  }

  override tick(): void {
    this.logAfterTick = "ticking";
    try {
      super.tick();
    } finally {
      this.logAfterTick = this.fakeDisk.peek("log")?.bytes;
    }
  }

  override closeStore(cause?: unknown): void {
    const diskCalls = this.fakeDisk.calls.length;
    this.socketEvents.push({ text: "closeStore", diskCalls, atRisk: 0 });
    super.closeStore(cause);
  }

  /** How many bytes of the log a power cut would lose. */
  get unsyncedBytes(): number {
    const file = this.fakeDisk.peek("log");
    return file === undefined ? 0 : file.bytes.length - file.syncedSize;
  }

  get syncCount(): number {
    return this.fakeDisk.calls.slice(this.callsAtStart).filter(({ name }) => name === "sync")
      .length;
  }

  private get nextName(): string {
    return "abcdefgh"[this.fakeSockets.length % 8];
  }

  private newSocket(name: string): FakeSocket<Connection> {
    const socket = new FakeSocket<Connection>(name, (text) => {
      const { logAfterTick, fakeDisk } = this;
      const isCrons = logAfterTick === "ticking" || logAfterTick === fakeDisk.peek("log")?.bytes;
      const mustBeSafe = this.config.appendfsync === "always" && text.startsWith("write");
      const atRisk = mustBeSafe && !isCrons ? this.unsyncedBytes : 0;
      this.socketEvents.push({ text, diskCalls: fakeDisk.calls.length, atRisk });
    });
    this.fakeSockets.push(socket);
    return socket;
  }
}
