import { printable } from "../../test/harness/literal.ts";
import { COLUMNS, clip, foldCode, indent, padEnd, widest, wrap } from "../../test/harness/text.ts";
import { colors } from "../system/terminal.ts";
import type { PlayReply } from "./step.ts";

/** A longer usage gets a line to itself. */
const USAGE_COLUMNS = 24;
const OWN_COMMANDS = [
  { usage: "restart", about: "begin again, with your code as it is now saved" },
  { usage: "help", about: 'show this list; quote a word to put spaces in it: "a b"' },
  { usage: "quit", about: "leave" },
];

export function helpLines(commands: { usage: string; about: string }[]): string[] {
  const all = [...commands, ...OWN_COMMANDS];
  const fitsBeside = (usage: string): boolean => usage.length <= USAGE_COLUMNS;
  const width = widest(all.map(({ usage }) => usage).filter(fitsBeside));
  return all.flatMap(({ usage, about }) => {
    const [first, ...rest] = wrap(about, COLUMNS - width - 5);
    if (!fitsBeside(usage)) return [`  ${usage}`, ...indent([first, ...rest], width + 5)];
    return [`  ${padEnd(usage, width)}   ${first}`, ...indent(rest, width + 5)];
  });
}

export function replyLines({ steps, result, error, printed, picture }: PlayReply): string[] {
  const code = steps.flatMap((step) => step.split("\n")).flatMap((line) => foldCode(line, COLUMNS));
  const lines = code.map((line) => colors.dim(clip(line, COLUMNS)));
  lines.push(...printed.map((line) => clip(`printed: ${printable(line)}`, COLUMNS)));
  if (result !== undefined) lines.push(...wrap(`= ${result}`, COLUMNS));
  if (error !== undefined) lines.push(...wrap(`✗ ${printable(error)}`, COLUMNS).map(colors.red));
  return [...lines, ...indent(picture).map((line) => clip(line, COLUMNS)), ""];
}
