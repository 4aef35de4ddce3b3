import type { Host, InfoSections } from "../09-protocol/context.ts";
import type { ServerConfig } from "./config.ts";
import type { Server } from "./server.ts";

/** What chapter 9's commands may ask of a server. */
export function hostOf(server: Server): Host {
  const { store, clock } = server;
  const startedAt = clock.monotonic();
  return {
    info: () => sectionsOf(server, clock.monotonic() - startedAt),
    config: () => settingsOf(server.config),
    save: () => store.save(),
    rewrite: () => store.startRewrite(),
    shutdown({ save }) {
      // If the save throws, the client gets the error and the server goes on.
      if (save ?? !store.aofEnabled) store.save();
      server.isShutdownAsked = true;
      // No command may run after the last save, not even in this turn.
      for (const { session } of server.connections) session.closing ??= "flush";
    },
  };
}

function sectionsOf(server: Server, uptimeMs: number): InfoSections {
  const { config, connections, stats, store } = server;
  const { heapUsed, external, rss } = process.memoryUsage();
  const clients = [...connections];
  return {
    Server: {
      node_version: process.versions.node,
      process_id: process.pid,
      tcp_port: config.port,
      uptime_in_seconds: Math.floor(uptimeMs / 1000),
      hz: config.hz,
    },
    Clients: {
      connected_clients: clients.length,
      maxclients: config["max-clients"],
      slow_readers: clients.filter(({ isBlocked }) => isBlocked).length,
      input_bytes: clients.reduce((sum, { parser }) => sum + (parser?.held ?? 0), 0),
    },
    Memory: { used_memory: heapUsed + external, used_memory_rss: rss },
    Persistence: {
      aof_enabled: Number(store.aofEnabled),
      aof_rewrite_in_progress: Number(store.rewriteState !== "idle"),
      aof_rewrites: store.rewriter.finished,
      aof_last_bgrewrite_status: store.rewriter.lastError === null ? "ok" : "err",
    },
    Stats: {
      total_connections_received: stats.accepted,
      rejected_connections: stats.rejected,
      total_commands_processed: stats.commands,
      total_turns: stats.turns,
    },
  };
}

/** Every setting as text, and a few under the names by which Redis's tools ask for them. */
function settingsOf(config: ServerConfig): Record<string, string> {
  const settings = {
    ...config,
    appendonly: config["aof-enabled"],
    databases: 1,
    maxclients: config["max-clients"],
    save: "",
    timeout: config["client-timeout"],
  };
  const textOf = (value: unknown): string =>
    typeof value === "boolean" ? (value ? "yes" : "no") : String(value);
  return Object.fromEntries(Object.entries(settings).map(([name, value]) => [name, textOf(value)]));
}
