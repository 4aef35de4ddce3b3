// One step of a playground. The terminal's prompt and the book's live figure both run this.
import { HANG } from "../../test/harness/attempt.ts";
import { guarded } from "../../test/harness/guard.ts";
import { brief } from "../../test/harness/literal.ts";
import { picturesOf } from "../../test/harness/picture.ts";
import { BadInput, DONE } from "../../test/harness/playground.ts";
import type { Trace } from "../../test/harness/trace.ts";
import type { View } from "../../test/harness/views.ts";

export interface PlayReply {
  /** The code that was run. */
  steps: string[];
  result?: string;
  error?: string;
  printed: string[];
  picture: string[];
}

export interface Host {
  limitMs: number;
  /** One line about an error, with the place in a chapter that it came from. */
  explain(error: unknown): string;
}

const PICTURE_ROWS = 34;

/** Runs `work` and then looks at the structure. `views` is left out if there was nothing to see. */
export function perform(
  trace: Trace,
  work: () => unknown,
  { limitMs, explain }: Host,
): { reply: PlayReply; views?: View[] } {
  const reply: PlayReply = { steps: [], printed: [], picture: [] };
  let views: View[] | undefined;
  const safely = (part: () => void): void => {
    try {
      if (!guarded(part, limitMs, reply.printed)) throw HANG;
    } catch (error) {
      reply.error ??= error instanceof BadInput ? error.message : explain(error);
    }
  };
  safely(() => {
    const result = work();
    if (result !== DONE) reply.result = brief(result, 600);
  });
  reply.steps = trace.takeSource();
  if (reply.steps.length === 0 && reply.error !== undefined) return { reply };
  safely(() => {
    views = trace.views();
    const focus = reply.steps.at(-1) ?? "";
    reply.picture = picturesOf(undefined, views, focus, PICTURE_ROWS).after ?? [];
  });
  return { reply, views };
}
