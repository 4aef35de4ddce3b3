// What a parser's buffer costs: the bytes that are moved, and the bytes that are looked at.
import { watchItems } from "./looks.ts";

/** Holds `size` bytes, from `start` on. */
interface Inbox {
  bytes: Buffer;
  readonly start: number;
  readonly size: number;
}

type Method = (...args: unknown[]) => unknown;

/** How many times a byte may be moved, or looked at, on average. */
export const WORK_PER_BYTE = 8;
const WATCHED_IN_VIEWS = ["indexOf", "includes", "toString", "subarray", "slice"];
const originals = new WeakMap<Buffer, Buffer>();

/** The buffer itself, so that drawing it costs the learner nothing. */
export function unmetered(bytes: Buffer): Buffer {
  return originals.get(bytes) ?? bytes;
}

/** Runs `work`, and says how many held bytes it moved. */
export function movesIn(inbox: Inbox, work: () => void): number {
  const { bytes, start, size } = inbox;
  work();
  const place = (buffer: Buffer, index: number): number => buffer.byteOffset + index;
  const isInPlace =
    inbox.bytes.buffer === bytes.buffer && place(inbox.bytes, inbox.start) === place(bytes, start);
  return isInPlace ? 0 : size;
}

/** Runs `work` with a stand-in for `inbox.bytes`, and says how many bytes were looked at. */
export function looksIn(inbox: Inbox, work: () => void): number {
  const { bytes } = inbox;
  let looks = 0;
  const charging =
    (buffer: Buffer, name: string | symbol, refund = (): void => {}): Method =>
    (...args) => {
      const result = (Reflect.get(Buffer.prototype, name) as Method).apply(buffer, args);
      const cost = costOf(buffer, String(name), args, result);
      refund();
      looks += cost;
      if (name !== "subarray" && name !== "slice") return result;
      // Once a view's own method is called, that is charged in place of the guess.
      let guess = cost;
      const takeBack = (): void => {
        looks -= guess;
        guess = 0;
      };
      const view = result as Buffer;
      const methods = WATCHED_IN_VIEWS.map((method) => [method, charging(view, method, takeBack)]);
      return Object.assign(view, Object.fromEntries(methods));
    };
  const note = (_: number, isWrite: boolean): void => {
    if (!isWrite) looks++;
  };
  const standIn = watchItems(bytes, note, (name) => charging(bytes, name));
  originals.set(standIn, bytes);
  inbox.bytes = standIn;
  try {
    work();
  } finally {
    inbox.bytes = unmetered(inbox.bytes);
  }
  return looks;
}

function costOf(buffer: Buffer, name: string, args: unknown[], result: unknown): number {
  const span = (start: unknown, end: unknown): number =>
    Math.max(0, Math.min(Number(end ?? buffer.length), buffer.length) - Number(start ?? 0));
  const upTo = (found: number): number | undefined => (found === -1 ? undefined : found + 1);
  const find = (within: Buffer, what: unknown, from: unknown): number | undefined =>
    upTo(Buffer.prototype.indexOf.call(within, what, from));
  if (name === "indexOf" || name === "includes")
    return span(args[1], find(buffer, args[0], args[1]));
  if (name === "toString") return span(args[1], args[2]);
  if (name === "copy") return Number(result);
  if (name === "compare") return span(args[3], args[4]);
  if (name === "at" || name.startsWith("read")) return 1;
  if (name !== "subarray" && name !== "slice") return buffer.length;
  // A loop over a view cannot be watched, so it is taken to go as far as the first newline.
  return find(result as Buffer, 0x0a, 0) ?? (result as Buffer).length;
}
