import type { Part } from "../part.ts";
import { hash } from "./hash.ts";
import { latency } from "./latency.ts";
import { replay, restart } from "./restart.ts";
import { durable, memory, server } from "./server.ts";
import { losses, scale, table } from "./table.ts";

/** What `npm run bench` runs, in order. Those with targets come first. */
export const PARTS: Part[] = [
  table,
  hash,
  server,
  durable,
  memory,
  restart,
  scale,
  replay,
  latency,
  losses,
];
