import { brief } from "../../test/harness/literal.ts";
import { BadInput, type PlayCommand } from "../../test/harness/playground.ts";

const TEXT_ARGUMENT = /^\[?(KEY|VALUE|TEXT|NAME|EMAIL)\d?\]?$/;
/** `Map` says one, and Redis the other. */
const OTHER_NAMES = new Map([
  ["del", "delete"],
  ["delete", "del"],
]);

/** Finds the command that a typed line names, and reads its arguments as its usage says. */
export function parseCommand<Command extends Pick<PlayCommand, "usage">>(
  line: string,
  commands: Command[],
): { command: Command; args: (string | number)[] } {
  const [name, ...words] = splitWords(line);
  const named = (word: string | undefined): Command | undefined =>
    commands.find(({ usage }) => usage.split(" ")[0] === word);
  const command = named(name.toLowerCase()) ?? named(OTHER_NAMES.get(name.toLowerCase()));
  if (command === undefined)
    throw new BadInput(`There is no command ${brief(name, 30)}. Try help.`);

  const wanted = command.usage.split(" ").slice(1);
  const required = wanted.filter((it) => !it.startsWith("[")).length;
  if (words.length < required || words.length > wanted.length) {
    throw new BadInput(`Write it like this: ${command.usage}`);
  }
  const args = words.map((word, index) => {
    if (TEXT_ARGUMENT.test(wanted[index])) return word;
    if (/^-?\d{1,15}$/.test(word)) return Number(word);
    const what = wanted[index].replace(/[[\]]/g, "");
    throw new BadInput(`${what} must be a whole number, not ${brief(word, 30)}.`);
  });
  return { command, args };
}

/** Words are separated by spaces. One in double quotes is read as a JSON string. */
function splitWords(line: string): string[] {
  return (line.match(/"(?:\\.|[^"\\])*"?|\S+/g) ?? [""]).map((word) => {
    if (!word.startsWith('"')) return word;
    try {
      return JSON.parse(word) as string;
    } catch {
      throw new BadInput('A quoted word needs its closing quote, and escapes like \\n or \\".');
    }
  });
}
