import type { LogRecord } from "#work/07-aof/fields.ts";
import { brief, literal } from "../../harness/literal.ts";
import { type Raw, raw } from "../../harness/steps.ts";
import { keyText } from "../../harness/views.ts";

export interface Held {
  value: string;
  deadline: number | null;
}

/** What a store holds, as plain data. */
export type Contents = ReadonlyMap<string, Held>;

/** What `contents` become through these records. */
export function afterRecords(contents: Contents, records: LogRecord[]): Contents {
  const next = new Map(contents);
  for (const record of records) {
    if (record.op === "clear") next.clear();
    else if (record.op === "delete") next.delete(record.key);
    else {
      const value = record.op === "set" ? record.value : next.get(record.key)?.value;
      if (value !== undefined) next.set(record.key, { value, deadline: record.deadline });
    }
  }
  return next;
}

export function aliveAt(now: number, contents: Contents): Contents {
  return new Map([...contents].filter(([, { deadline }]) => deadline === null || now < deadline));
}

function shortText(text: string): string {
  return /^\w{1,12}$/.test(text) ? text : brief(text, 12);
}

function deadlineText(deadline: number | null): string {
  return deadline === null ? "" : ` @${deadline}`;
}

export function sameContents(left: Contents, right: Contents): boolean {
  return (
    left.size === right.size &&
    [...left].every(([key, { value, deadline }]) => {
      const other = right.get(key);
      return other?.value === value && other.deadline === deadline;
    })
  );
}

/** Such as "{a=1, b=2 @1000500}", where @ marks a deadline. */
export function contentsText(contents: Contents): string {
  const entries = [...contents].map(
    ([key, { value, deadline }]) => `${keyText(key)}=${shortText(value)}${deadlineText(deadline)}`,
  );
  return `{${entries.sort().join(", ")}}`;
}

/** A record as a picture shows it. */
export function recordText(record: LogRecord): string {
  if (record.op === "clear") return "clear";
  const start = `${record.op} ${keyText(record.key)}`;
  if (record.op === "delete") return start;
  if (record.op === "deadline") return start + (deadlineText(record.deadline) || " none");
  return `${start}=${shortText(record.value)}${deadlineText(record.deadline)}`;
}

/** Records as the short source code that makes them, for a step. */
export function source(...records: LogRecord[]): Raw {
  const call = (name: string, ...args: unknown[]): string =>
    `${name}(${args.map((it) => literal(it)).join(", ")})`;
  const sourceOf = (record: LogRecord): string => {
    if (record.op === "clear") return "CLEAR";
    if (record.op === "delete") return call("deleteOf", record.key);
    if (record.op === "deadline") return call("deadlineOf", record.key, record.deadline);
    const deadline = record.deadline === null ? [] : [record.deadline];
    return call("setOf", record.key, record.value, ...deadline);
  };
  return raw(records.map(sourceOf).join(", "));
}
