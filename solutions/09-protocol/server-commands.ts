import type { DurableStore } from "../07-aof/durable-store.ts";
import { REDIS_VERSION } from "./connection-commands.ts";
import type { Context, InfoSections } from "./context.ts";
import { matcherFor } from "./glob.ts";
import { LONG_PATTERN } from "./key-commands.ts";
import { error, map, OK, type Reply, SYNTAX_ERROR, status } from "./reply.ts";
import { keyword } from "./words.ts";

/** Measuring the table walks all of it, and some clients send INFO each time they connect. */
const MOST_KEYS_MEASURED_UNASKED = 100_000;

export function info({ store, host }: Context, args: string[]): Reply {
  const asked = new Set(args.slice(1).map(keyword));
  const wantsAll = asked.has("all") || asked.has("everything");
  const wantsUsual = wantsAll || asked.size === 0 || asked.has("default");
  const sections = storeSections(store);
  if (wantsAll || asked.has("table") || (wantsUsual && store.size <= MOST_KEYS_MEASURED_UNASKED)) {
    sections.Table = tableFields(store);
  }
  for (const [title, fields] of Object.entries(host.info())) {
    sections[title] = { ...sections[title], ...fields };
  }
  const blocks = Object.entries(sections)
    .filter(([title]) => wantsUsual || asked.has(keyword(title)))
    .map(([title, fields]) => {
      const lines = Object.entries(fields).map(([name, value]) => `${name}:${value}\r\n`);
      return `# ${title}\r\n${lines.join("")}`;
    });
  return { kind: "verbatim", text: blocks.join("\r\n") };
}

function storeSections({ keyspace, log, size }: DurableStore): InfoSections {
  return {
    Server: { redis_version: REDIS_VERSION, redis_mode: "standalone" },
    Persistence: {
      loading: 0,
      aof_current_size: log.size,
      aof_unsynced_bytes: log.size - log.syncedSize,
      aof_last_write_status: log.failure === null ? "ok" : "err",
    },
    Stats: { expired_keys: keyspace.expiredKeys },
    Replication: { role: "master" },
    Keyspace:
      size === 0 ? {} : { db0: `keys=${size},expires=${keyspace.deadlines.size},avg_ttl=0` },
  };
}

function tableFields(store: DurableStore): InfoSections[string] {
  const table = store.info();
  return {
    keys: table.keys,
    keys_with_ttl: table.keysWithTtl,
    buckets: table.buckets,
    load_factor: table.loadFactor.toFixed(2),
    longest_chain: table.longestChain,
    resizes: table.resizes,
    rehashing: Number(table.rehashing),
  };
}

export function configGet({ host }: Context, args: string[]): Reply {
  const settings = Object.entries(host.config());
  const found: Record<string, string> = {};
  for (const pattern of args.slice(2)) {
    const isWanted = matcherFor(keyword(pattern));
    if (isWanted === null) return LONG_PATTERN;
    for (const [name, value] of settings) if (isWanted(name)) found[name] = value;
  }
  return map(found);
}

export function save({ host }: Context): Reply {
  host.save();
  return OK;
}

export function bgrewriteaof({ host }: Context): Reply {
  if (host.rewrite()) return status("Background append only file rewriting started");
  return error("ERR Background append only file rewriting already in progress");
}

/** A shutdown that works has no reply: the client just sees the connection close. */
export function shutdown({ host, session }: Context, args: string[]): Reply | undefined {
  const options = new Set(args.slice(1).map(keyword));
  const isKnown = [...options].every((word) => ["save", "nosave", "now", "force"].includes(word));
  if (!isKnown || (options.has("save") && options.has("nosave"))) return SYNTAX_ERROR;
  const hasChoice = options.has("save") || options.has("nosave");
  host.shutdown({ save: hasChoice ? options.has("save") : undefined });
  session.closing = "flush";
  return undefined;
}
