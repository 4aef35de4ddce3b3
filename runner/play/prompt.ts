import { existsSync } from "node:fs";
import { createInterface } from "node:readline";
import { printable } from "../../test/harness/literal.ts";
import { inspect, strayCode } from "../check/inspect.ts";
import { placeText } from "../check/verdict-view.ts";
import type { Chapter } from "../course/chapters.ts";
import { filesInUse } from "../course/imported-files.ts";
import { foundationOf } from "../course/suite-files.ts";
import { learnerTree, partOf, referenceTree } from "../course/tree.ts";
import { Child, ChildDied } from "../system/child.ts";
import { CourseError } from "../system/errors.ts";
import { inCourse } from "../system/paths.ts";
import { colors, print } from "../system/terminal.ts";
import type { PlayGreeting } from "./host.ts";
import type { PlayReply } from "./step.ts";
import { helpLines, replyLines } from "./view.ts";

interface Session {
  child: Child<string, PlayGreeting | PlayReply>;
  help: string[];
}

const LOAD_DEADLINE_MS = 10_000;
const REPLY_DEADLINE_MS = 20_000;

/** Reads commands, and draws the chapter's structure after each, until the learner leaves. */
export async function play(chapter: Chapter, solutions: boolean | undefined): Promise<void> {
  if (!existsSync(inCourse("test", chapter.name, "play.ts"))) {
    throw new CourseError(`Chapter ${chapter.number} has no structure to play with.`);
  }
  const whose = solutions ? "the reference" : "your code";
  print([colors.bold(`Chapter ${chapter.number}  ${chapter.title}, on ${whose}`), ""]);
  let session = await open(chapter, solutions, true);

  const prompt = createInterface({ input: process.stdin, output: process.stdout, prompt: "> " });
  // On Windows, a signal sent to this process would end it without running its handlers.
  prompt.on("SIGINT", () => process.emit("SIGINT"));
  const ask = (): void => void (process.stdin.isTTY && process.stdin.readable && prompt.prompt());
  ask();
  for await (const typed of prompt) {
    const line = typed.trim();
    const word = line.toLowerCase();
    if (!process.stdin.isTTY && line !== "") print([`> ${printable(line)}`]);
    if (word === "quit" || word === "exit") break;
    try {
      if (word === "help") {
        print(session.help);
      } else if (word === "restart") {
        const fresh = await open(chapter, solutions, false);
        session.child.stop();
        session = fresh;
      } else if (line !== "") {
        session.child.send(line);
        await showReply(session);
      }
    } catch (error) {
      if (error instanceof ChildDied)
        print([colors.red(`✗ Your code ${error.message}. Type restart.`)]);
      else if (error instanceof CourseError) print([colors.red(`✗ ${error.message}`)]);
      else throw error;
    }
    ask();
  }
  prompt.close();
  session.child.stop();
}

async function open(
  chapter: Chapter,
  solutions: boolean | undefined,
  withHelp: boolean,
): Promise<Session> {
  const whole = solutions ? referenceTree() : learnerTree();
  const foundation = foundationOf(chapter, whole);
  const reference = referenceTree(foundation);
  const trees = [filesInUse(partOf(whole, foundation), reference), reference] as const;
  const defect = inspect(...trees);
  if (defect?.place)
    throw new CourseError(`${placeText(defect.place)}: ${printable(defect.message)}`);

  const child: Session["child"] = new Child(new URL("host.ts", import.meta.url), {
    args: [chapter.name],
    solutions,
  });
  const greeting = (await child.receive(LOAD_DEADLINE_MS).catch(({ message }) => {
    const place = strayCode(...trees);
    return { error: `it ${message}${place ? `; see ${placeText(place)}` : ""}` };
  })) as PlayGreeting;
  if ("error" in greeting) {
    child.stop();
    throw new CourseError(`Your code could not be imported: ${printable(greeting.error)}`);
  }
  const session = { child, help: helpLines(greeting.commands) };
  if (withHelp) print([...session.help, ""]);
  await showReply(session);
  return session;
}

async function showReply({ child }: Session): Promise<void> {
  print(replyLines((await child.receive(REPLY_DEADLINE_MS)) as PlayReply));
}
