import { textOf } from "#work/07-aof/text.ts";
import { type Protocol, writeResp } from "#work/09-protocol/encode.ts";
import { Outbox } from "#work/09-protocol/outbox.ts";
import type { Reply } from "#work/09-protocol/reply.ts";

/** What `writeResp` sends for one reply, read as text. */
export function encoded(reply: Reply, protocol: Protocol): string {
  const out = new Outbox();
  writeResp(out, reply, protocol);
  return textOf(out.take());
}
