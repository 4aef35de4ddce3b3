import { problemFrom } from "../../test/harness/failure.ts";

// If the runner is killed outright it cannot stop its children, so they stop themselves.
process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));

/** Sends a message to the runner, and waits until it is on its way. */
export function reply<Reply>(message: Reply): Promise<void> {
  return new Promise((resolve) => process.send?.(message, () => resolve()));
}

/** One line about an error, with the place in a chapter that it came from. */
export function explain(error: unknown): string {
  const { kind, headline, detail, stack } = problemFrom(error, true);
  const place = /(?:chapters|solutions)[\\/]\d\d-[^:)\n]+:\d+/.exec(stack)?.[0];
  const cause = kind === "threw" ? detail : `${headline} ${detail}`.trim();
  return place === undefined ? cause : `${cause} (${place})`;
}
