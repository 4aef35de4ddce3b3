import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { type AddressInfo, BlockList, createServer, isIPv6, type Socket } from "node:net";
import type { ServerConfig } from "./config.ts";
import { Server, type ServerOptions } from "./server.ts";

/** Once all is sent, a client has this long to close its side. Closing first could reset it. */
const LINGER_MS = 1000;
/** Once the server has stopped, slow readers have this long to take their last replies. */
const GRACE_MS = 3000;

export interface RunningServer {
  /** The address that is bound. If the config asked for port 0, this is the one that it got. */
  readonly host: string;
  readonly port: number;
  readonly server: Server;
  /** Settles when the store and every socket are closed. It rejects if the disk failed. */
  readonly stopped: Promise<void>;
  /** Begins a clean shutdown, if none has begun, and gives `stopped`. */
  stop(): Promise<void>;
}

/** Anyone who can reach the port can read and delete everything, so this must be asked for. */
export class ProtectedModeError extends Error {
  override name = "ProtectedModeError";

  constructor(readonly bind: string) {
    super(
      `${bind} is not a loopback address, and this server has no password. ` +
        'To listen there anyway, set "protected-mode no".',
    );
  }
}

/** Whether only this computer can reach `address`. */
export function isLoopback(address: string): boolean {
  const loopback = new BlockList();
  loopback.addSubnet("127.0.0.0", 8);
  loopback.addAddress("::1", "ipv6");
  return loopback.check(address, isIPv6(address) ? "ipv6" : "ipv4");
}

/**
 * Opens the store and listens. `report` is told of trouble that the server lives through. If this
 * rejects, as with the code EADDRINUSE for a port that is taken, nothing is left open.
 */
export async function startServer(
  config: ServerConfig,
  report: (line: string) => void = () => {},
  { tables }: Pick<ServerOptions, "tables"> = {},
): Promise<RunningServer> {
  const host = config.bind.toLowerCase() === "localhost" ? "127.0.0.1" : config.bind;
  if (config["protected-mode"] && !isLoopback(host)) throw new ProtectedModeError(config.bind);
  mkdirSync(config.dir, { recursive: true });

  let onStop: (error: unknown) => void = () => {};
  const server: Server = new Server(
    { ...config },
    {
      tables,
      report,
      requestTurn: () => setImmediate(() => server.endTurn()),
      onStop: (error) => onStop(error),
    },
  );
  const { cut } = server.store;
  if (cut !== null) {
    report(`Cut ${cut.length} bytes off the log at byte ${cut.offset}. They are in ${cut.keptIn}`);
  }

  const sockets = new Set<Socket>();
  // Without `allowHalfOpen`, Node would end our side as soon as the client had ended its own.
  const listener = createServer({ allowHalfOpen: true, noDelay: true, keepAlive: true });
  listener.on("connection", (socket) => {
    sockets.add(socket);
    socket.on("close", () => sockets.delete(socket));
    socket.on("finish", () => setTimeout(() => socket.destroy(), LINGER_MS).unref());
    server.accept(socket);
  });
  try {
    listener.listen({ host, port: config.port, backlog: config["tcp-backlog"] });
    await once(listener, "listening");
  } catch (error) {
    server.store.close({ save: false });
    throw error;
  }
  listener.on("error", (error) => server.warn("A connection could not be accepted", error));
  const { address, port } = listener.address() as AddressInfo;
  server.config.port = port;

  const cron = setInterval(() => server.tick(), 1000 / config.hz);
  const stopped = new Promise<void>((resolve, reject) => {
    onStop = (error) => {
      clearInterval(cron);
      const grace = setTimeout(() => {
        for (const socket of sockets) socket.destroy();
      }, GRACE_MS);
      listener.close(() => {
        clearTimeout(grace);
        if (error === null) resolve();
        else reject(error);
      });
    };
  });
  const stop = (): Promise<void> => {
    server.stop();
    return stopped;
  };
  return { host: address, port, server, stopped, stop };
}
