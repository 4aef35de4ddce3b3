// Holds one chapter's playground, and runs each line that the learner types.
import { pathToFileURL } from "node:url";
import { DONE, type Playground } from "../../test/harness/playground.ts";
import { Trace } from "../../test/harness/trace.ts";
import { explain, reply } from "../system/child-link.ts";
import { inCourse } from "../system/paths.ts";
import { parseCommand } from "./parse-command.ts";
import { type Host, perform } from "./step.ts";

export type PlayGreeting = { commands: { usage: string; about: string }[] } | { error: string };

const HOST: Host = { limitMs: 5000, explain };

async function main(): Promise<void> {
  const url = pathToFileURL(inCourse("test", process.argv[2], "play.ts"));
  const { imports, setup, commands }: Playground = (await import(url.href)).default;
  const trace = new Trace(imports);
  const answer = (work: () => unknown): Promise<void> => reply(perform(trace, work, HOST).reply);
  await reply<PlayGreeting>({ commands: commands.map(({ usage, about }) => ({ usage, about })) });
  await answer(() => {
    setup(trace);
    return DONE;
  });
  process.on("message", (line: string) =>
    answer(() => {
      const { command, args } = parseCommand(line, commands);
      return command.run(trace, ...(args as never[]));
    }),
  );
}

await main().catch((error) => reply<PlayGreeting>({ error: explain(error) }));
