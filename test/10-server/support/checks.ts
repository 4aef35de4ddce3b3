// Checks that add a step to a failure only if it is they that fail.
import { fail } from "../../harness/failure.ts";
import { raw } from "../../harness/steps.ts";
import type { Expectation, Trace } from "../../harness/trace.ts";
import type { TestServer } from "./test-server.ts";

type Look = (strings: TemplateStringsArray, ...gaps: unknown[]) => Pick<Expectation, "toBe">;

/** `isPaused` is not among them, since an extra `throttle` does no harm. */
const FIELDS = [
  "parser?.held",
  "isBehind",
  "isBlocked",
  "isClosed",
  "isInputOver",
  "activeAt",
  "session.closing",
  "replies.size",
  "socket.state",
] as const;

export type Field = (typeof FIELDS)[number];

/** Like `t.expect`, for a step that changes nothing. If it holds, later failures do not show it. */
export function look(t: Trace): Look {
  return (strings, ...gaps) => ({
    toBe(expected, headline) {
      t.expect(strings, ...gaps).toBe(expected, headline);
      t.steps.pop();
    },
  });
}

/** Runs `work`, which may change `allowed` in `connection`. `who` begins the headline if it does more. */
export function changesOnly(t: Trace, who: string, allowed: Field[], work: () => void): void {
  const read = (field: Field): unknown =>
    field.split(/\??\./).reduce((owner, name) => owner?.[name], t.scope.connection);
  const kept = FIELDS.filter((field) => !allowed.includes(field));
  const before = kept.map(read);
  work();
  kept.forEach((field, index) => {
    if (read(field) === before[index]) return;
    const headline = `${who} must leave \`${field.replace("?", "")}\` as it was.`;
    t.expect`connection.${raw(field)}`.toBe(before[index], headline);
  });
}

/** The store has been closed. `cause` is "clean", or the name of the error that `abort` got. */
export function expectStop({ stopsSeen }: TestServer, cause: string, headline: string): void {
  if (stopsSeen[0] === cause) return;
  const inWords = (stop: string): string =>
    stop === "clean" ? "a clean stop" : `a stop because of ${stop ?? "something that is no error"}`;
  const got = stopsSeen.length === 0 ? "a store that is still open" : inWords(stopsSeen[0]);
  fail(headline, `expected ${inWords(cause)}, got ${got}`);
}

/** Runs `work`. If the error that the test planted comes out of it, `headline` says why it must not. */
export function containing(planted: RegExp, headline: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    if (error instanceof Error && planted.test(error.message)) fail(headline, `threw ${error}`);
    throw error;
  }
}
