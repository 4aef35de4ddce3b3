// Holds one chapter's playground, and runs each line that the learner types.
import { pathToFileURL } from "node:url";
import { HANG } from "../../test/harness/attempt.ts";
import { guarded } from "../../test/harness/guard.ts";
import { brief } from "../../test/harness/literal.ts";
import { picturesOf } from "../../test/harness/picture.ts";
import { BadInput, DONE, type Playground } from "../../test/harness/playground.ts";
import { Trace } from "../../test/harness/trace.ts";
import { inCourse } from "../paths.ts";
import { parseCommand } from "../play-input.ts";
import { explain, reply } from "./link.ts";

export interface PlayReply {
  /** The code that was run. */
  steps: string[];
  result?: string;
  error?: string;
  printed: string[];
  picture: string[];
}

export type PlayGreeting = { commands: { usage: string; about: string }[] } | { error: string };

const COMMAND_LIMIT_MS = 5000;
const PICTURE_ROWS = 34;

function perform(trace: Trace, work: () => unknown): PlayReply {
  const answer: PlayReply = { steps: [], printed: [], picture: [] };
  const safely = (part: () => void): void => {
    try {
      if (!guarded(part, COMMAND_LIMIT_MS, answer.printed)) throw HANG;
    } catch (error) {
      answer.error ??= error instanceof BadInput ? error.message : explain(error);
    }
  };
  safely(() => {
    const result = work();
    if (result !== DONE) answer.result = brief(result, 600);
  });
  answer.steps = trace.takeSource();
  if (answer.steps.length === 0 && answer.error !== undefined) return answer;
  safely(() => {
    const focus = answer.steps.at(-1) ?? "";
    answer.picture = picturesOf(undefined, trace.views(), focus, PICTURE_ROWS).after ?? [];
  });
  return answer;
}

async function main(): Promise<void> {
  const url = pathToFileURL(inCourse("test", process.argv[2], "play.ts"));
  const { imports, setup, commands }: Playground = (await import(url.href)).default;
  const trace = new Trace(imports);
  await reply<PlayGreeting>({ commands: commands.map(({ usage, about }) => ({ usage, about })) });
  await reply(
    perform(trace, () => {
      setup(trace);
      return DONE;
    }),
  );
  process.on("message", (line: string) => {
    reply(
      perform(trace, () => {
        const { command, args } = parseCommand(line, commands);
        return command.run(trace, ...(args as never[]));
      }),
    );
  });
}

await main().catch((error) => reply<PlayGreeting>({ error: explain(error) }));
