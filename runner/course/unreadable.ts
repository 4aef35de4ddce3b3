import type { Defect } from "./defect.ts";
import { lineAt, outline } from "./outline.ts";

/** UTF-16 gives each ASCII character a zero byte, before it or after it. */
const WIDE_TEXT = /(?:[^\0]\0){2}/;
const CONFLICT_EDGE = /^(<{7}|>{7})( |$)/m;
/** A row of equals signs could be a ruler in a comment, so it counts only if the file is broken. */
const CONFLICT_MIDDLE = /^(={7}|\|{7})( |$)/m;
const SAVE_AGAIN =
  "save it again as UTF-8. In VS Code, click the encoding in the status bar and choose " +
  "Save with Encoding.";

/** Why `text` is not TypeScript, if it is not. The likely cause comes before the parser's view. */
export function unreadable(file: string, text: string): Defect | undefined {
  const at = (offset: number, message: string): Defect => ({
    kind: "file",
    message,
    place: { file, line: lineAt(text, offset) },
  });
  if (WIDE_TEXT.test(text)) return at(0, `This file is in UTF-16: ${SAVE_AGAIN}`);
  if (text.includes("\0")) {
    return at(
      text.indexOf("\0"),
      "This file holds zero bytes, so it is damaged or is not UTF-8 text. Delete them and save " +
        "it as UTF-8, or take an earlier version from git or from your editor's history.",
    );
  }

  // A declaration file has a grammar of its own, and is never run.
  const [error] = file.endsWith(".d.ts") ? [] : outline(text).errors;
  const marker = CONFLICT_EDGE.exec(text) ?? (error && CONFLICT_MIDDLE.exec(text));
  if (marker) {
    return at(
      marker.index,
      "A merge left conflict markers in this file. Keep the code that you want, and delete the " +
        "lines that begin with <<<<<<<, ======= and >>>>>>>.",
    );
  }
  if (error === undefined) return undefined;
  const isMisread = text.split("\n")[error.line - 1]?.includes("\ufffd");
  const message = isMisread ? `This line is not UTF-8 text: ${SAVE_AGAIN}` : error.message;
  return { kind: isMisread ? "file" : "syntax", message, place: { file, line: error.line } };
}
