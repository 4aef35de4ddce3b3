import { printable } from "../../test/harness/literal.ts";

let listener = (text: string): void => console.error(printable(text));

/** Tells the learner of something that was put right on the way. It goes to stderr by default. */
export function notify(text: string): void {
  listener(text);
}

/** For a display that is redrawn, and would wipe out a line on stderr. */
export function onNotice(show: (text: string) => void): void {
  listener = show;
}
