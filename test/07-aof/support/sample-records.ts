import fc from "fast-check";
import type { LogRecord } from "#work/07-aof/fields.ts";
import { oneOf } from "../../harness/keys.ts";
import { CLEAR, deadlineOf, deleteOf, setOf } from "./format.ts";

const TEXTS = ["a", "", "bc", "€", "😀", "a\r\nb", "\0", "\ufeffa", "\udcff", "\ufffd"];
const DEADLINES = [null, 1000, 0, -1, 1_800_000_000_000, 2 ** 53 - 1, -(2 ** 53) + 1];
const text = oneOf(TEXTS);
const deadline = oneOf(DEADLINES);
export const anyRecord: fc.Arbitrary<LogRecord> = fc.oneof(
  { weight: 3, arbitrary: fc.tuple(text, text, deadline).map((parts) => setOf(...parts)) },
  text.map(deleteOf),
  fc.tuple(text, deadline).map((parts) => deadlineOf(...parts)),
  fc.constant(CLEAR),
);
export const RECORDS: LogRecord[] = [
  setOf("a", "1"),
  deleteOf("a"),
  deadlineOf("a", 1000),
  deadlineOf("a", null),
  CLEAR,
  ...TEXTS.flatMap((it) => [setOf(it, "1"), setOf("a", it)]),
  ...DEADLINES.map((it) => setOf("a", "1", it)),
  ...TEXTS.flatMap((it) => [deleteOf(it), deadlineOf(it, 1000)]),
  ...DEADLINES.map((it) => deadlineOf("a", it)),
  // Joined, the bytes of this key and value would read as one "€".
  setOf("\udce2", "\udc82\udcac"),
  setOf("k".repeat(300), "v".repeat(300)),
];
/** Each length has the top bit of its sixteen set, or needs more than sixteen. */
export const LARGE: LogRecord[] = [setOf("k".repeat(65_535), ""), setOf("", "v".repeat(65_536))];
