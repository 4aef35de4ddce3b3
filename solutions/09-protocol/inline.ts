import { textOf } from "../07-aof/text.ts";

// The line is read as Latin-1, which has one character for each byte.
const BLANKS = " \t\n\v\f\r";
const WORD_ENDS = " \t\n\r";
const HEX_ESCAPE = /\\x([0-9a-fA-F]{2})/y;
const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", b: "\b", a: "\x07" };

/**
 * The words of a typed line, by Redis's rules, or `null` if its quotes do not pair up. Double
 * quotes know `\n`, `\xff` and the like. Single quotes know only `\'`.
 */
export function splitInline(bytes: Buffer): string[] | null {
  const line = bytes.toString("latin1");
  const words: string[] = [];
  let at = 0;
  for (;;) {
    while (at < line.length && BLANKS.includes(line[at])) at++;
    if (at === line.length) return words;
    const start = at;
    while (at < line.length && !WORD_ENDS.includes(line[at]) && !isQuote(line[at])) at++;
    if (!isQuote(line[at])) {
      words.push(textOf(bytes, start, at));
      continue;
    }
    const quoted = readQuoted(line, at);
    if (quoted === null) return null;
    words.push(textOf(Buffer.from(line.slice(start, at) + quoted.text, "latin1")));
    at = quoted.end;
    if (at < line.length && !BLANKS.includes(line[at])) return null;
  }
}

function isQuote(character: string | undefined): boolean {
  return character === '"' || character === "'";
}

/** What is inside the quotes that open at `open`, and the index just after they close. */
function readQuoted(line: string, open: number): { text: string; end: number } | null {
  const quote = line[open];
  let text = "";
  for (let at = open + 1; at < line.length; at++) {
    if (line[at] === quote) return { text, end: at + 1 };
    const isEscape = line[at] === "\\" && (quote === '"' || line[at + 1] === quote);
    if (!isEscape) {
      text += line[at];
      continue;
    }
    HEX_ESCAPE.lastIndex = at++;
    const hex = HEX_ESCAPE.exec(line)?.[1];
    if (hex === undefined) {
      text += ESCAPES[line[at]] ?? line[at];
    } else {
      text += String.fromCharCode(Number.parseInt(hex, 16));
      at += hex.length;
    }
  }
  return null;
}
