import { createInterface } from "node:readline";
import { splitInline } from "../09-protocol/inline.ts";
import type { Reply } from "../09-protocol/reply.ts";
import { HungUpError, Link } from "./client-link.ts";
import { replyLines } from "./client-view.ts";
import { addressText, type Launch, ProgramError, takeFlag, UsageError } from "./command-line.ts";
import { DEFAULT_CONFIG } from "./config.ts";
import { readValue } from "./config-file-keys.ts";

export interface ClientOptions {
  host: string;
  port: number;
  /** The one command to send. With none, commands come from the standard input. */
  command: string[];
}

const HISTORY_LINES = 1000;
const UNBALANCED = "Not sent: a quote is not closed, or has no space after it.";

export const FLAGS: readonly string[] = ["host", "port"];
export const HELP: string[] = [
  "Usage: kvbook client [--host HOST] [--port PORT] [command ...]",
  "",
  "Sends one command and prints its reply. With no command, it gives you a prompt,",
  "or reads a command from each line of a pipe. See docs/server.md.",
  "",
  `  --host HOST      ${DEFAULT_CONFIG.bind} if left out`,
  `  -p, --port PORT  ${DEFAULT_CONFIG.port} if left out`,
];

/** Flags come first. From the command's name on, every word is sent as it is. */
export function parse({ words }: Launch): ClientOptions {
  const options = { host: DEFAULT_CONFIG.bind, port: DEFAULT_CONFIG.port, command: [...words] };
  while (options.command[0]?.startsWith("-")) {
    const [name, text] = takeFlag(options.command, [...FLAGS, "-p"]);
    if (name !== "host") options.port = readValue("port", text, "--port");
    else if (text === "") throw new UsageError("--host needs a value");
    else options.host = text;
  }
  return options;
}

export async function run(options: ClientOptions): Promise<number> {
  const link = await Link.open(options.host, options.port);
  if (options.command.length === 0 && process.stdin.isTTY) return converse(link, options);
  try {
    if (options.command.length === 0) return await readPipe(link);
    return (await send(link, options.command)) ? 0 : 1;
  } finally {
    link.close();
  }
}

/** The prompt. It outlives the server: after a restart, the next command connects again. */
async function converse(first: Link, { host, port }: ClientOptions): Promise<number> {
  let link = first;
  const lines = createInterface({
    input: process.stdin,
    output: process.stdout,
    prompt: `${addressText(host, port)}> `,
    historySize: HISTORY_LINES,
  });
  let isOpen = true;
  lines.on("close", () => {
    isOpen = false;
  });
  // The prompt takes Ctrl-C for itself, and that would leave no way out of waiting for a reply.
  lines.on("SIGINT", () => process.kill(process.pid, "SIGINT"));
  lines.prompt();
  for await (const line of lines) {
    if (/^\s*(quit|exit)\s*$/i.test(line)) break;
    const words = splitInline(Buffer.from(line));
    try {
      if (words === null) throw new ProgramError(UNBALANCED);
      if (words.length > 0) {
        if (link.isOver) link = await Link.open(host, port);
        await send(link, words);
      }
    } catch (error) {
      if (!(error instanceof ProgramError)) throw error;
      console.error(error.message);
    }
    if (isOpen) lines.prompt();
  }
  lines.close();
  link.close();
  return 0;
}

/** Runs every line, and gives 1 if any of them failed. */
async function readPipe(link: Link): Promise<number> {
  // Latin-1 has a character for each byte, so bytes that are not UTF-8 get through whole.
  const input = process.stdin.setEncoding("latin1");
  let number = 0;
  let exitCode = 0;
  for await (const line of createInterface({ input, crlfDelay: Number.POSITIVE_INFINITY })) {
    const unmarked = ++number === 1 ? line.replace(/^\xef\xbb\xbf/, "") : line;
    if (/^\s*exit\s*$/i.test(unmarked)) break;
    const words = splitInline(Buffer.from(unmarked, "latin1"));
    if (words === null) console.error(`Line ${number}. ${UNBALANCED}`);
    if (words === null || (words.length > 0 && !(await send(link, words)))) exitCode = 1;
    if (words?.[0]?.toLowerCase() === "quit") break;
  }
  return exitCode;
}

/** Sends a command and prints its reply. It gives false if that was an error. */
async function send(link: Link, words: string[]): Promise<boolean> {
  const name = words[0].toLowerCase();
  let reply: Reply;
  try {
    reply = await link.ask(words);
  } catch (error) {
    // A shutdown that works has no reply.
    if (name === "shutdown" && error instanceof HungUpError) return true;
    throw error;
  }
  if (name === "info" && typeof reply === "string") reply = { kind: "verbatim", text: reply };
  process.stdout.write(`${replyLines(reply).join("\n")}\n`);
  return !(reply instanceof Object && "kind" in reply && reply.kind === "error");
}
