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
/** A view up to this long is handed out as it is. No repeated work can hide in so few bytes. */
const UNWATCHED_BYTES = 32;
/** An array's versions of these read through a stand-in, so each byte that they reach is counted. */
const LOOPS = new Set<string | symbol>([
  Symbol.iterator,
  "values",
  "keys",
  "entries",
  "find",
  "findIndex",
  "some",
  "every",
  "forEach",
]);
/** Node's own functions that take a buffer, and would refuse a stand-in. */
const STRICT: [owner: object, name: string][] = [
  [Buffer.prototype, "equals"],
  [Buffer.prototype, "compare"],
  [Buffer, "compare"],
  [Buffer, "concat"],
  [TextDecoder.prototype, "decode"],
];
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
  let looks = 0;
  const charge = (count: number): void => {
    looks += count;
  };
  inbox.bytes = standInFor(inbox.bytes, charge);
  const restorers = STRICT.map(([owner, name]) => acceptStandIns(owner, name, charge));
  try {
    work();
  } finally {
    for (const restore of restorers) restore();
    inbox.bytes = unmetered(inbox.bytes);
  }
  return looks;
}

/** Making a view looks at nothing. The view is a stand-in too, and pays for what is read of it. */
function standInFor(buffer: Buffer, charge: (count: number) => void): Buffer {
  const methodFor = (name: string | symbol): Method => {
    if (LOOPS.has(name)) return Reflect.get(Array.prototype, name);
    return (...args) => {
      const result = (Reflect.get(buffer, name) as Method).apply(buffer, args);
      if (name === "subarray" || name === "slice") {
        const view = result as Buffer;
        return view.length > UNWATCHED_BYTES ? standInFor(view, charge) : view;
      }
      charge(costOf(buffer, String(name), args, result));
      return result;
    };
  };
  const standIn = watchItems(buffer, (_, isWrite) => charge(isWrite ? 0 : 1), methodFor);
  originals.set(standIn, buffer);
  return standIn;
}

/** Lets one of Node's functions take stand-ins. Returns a function that undoes this. */
function acceptStandIns(owner: object, name: string, charge: (count: number) => void): () => void {
  const own: Method = Reflect.get(owner, name);
  const isCopy = name === "concat" || name === "decode";
  const unwrap = (argument: unknown): unknown => {
    if (Array.isArray(argument)) return argument.map(unwrap);
    const buffer = originals.get(argument as Buffer);
    // A comparison with a few expected bytes ends at once, however long the buffer is.
    if (buffer !== undefined) charge(isCopy ? buffer.length : 1);
    return buffer ?? argument;
  };
  Reflect.set(owner, name, function (this: unknown, ...args: unknown[]) {
    return own.apply(this, args.map(unwrap));
  });
  return () => Reflect.set(owner, name, own);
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
  return buffer.length;
}
