import { error } from "../09-protocol/reply.ts";
import type { Server } from "./server.ts";

/** Active expiry may take this share of the time between two ticks. */
export const EXPIRY_SHARE = 0.25;
/** A client that is both blocked and paused for this long is waiting for us, as we are for it. */
export const STALL_MS = 5000;
export const STALLED = error("ERR too much unread input: read your replies before you send more");

/**
 * Task 10.7. Ticks the store once, with active expiry as the config asks, for `EXPIRY_SHARE` of the
 * time between ticks. It never throws: an error goes to `server.warn`.
 */
export function keepHouse(server: Server): void {
  throw new Error("TODO 10.7");
}

/**
 * Task 10.7. Drops each client that has been quiet for "client-timeout" seconds or more, unless it
 * is ready or that is 0. Hangs up, with `STALLED`, on one that is blocked and paused and has been
 * quiet for `STALL_MS` or more.
 */
export function checkClients({ clock, config, connections }: Server): void {
  throw new Error("TODO 10.7");
}
