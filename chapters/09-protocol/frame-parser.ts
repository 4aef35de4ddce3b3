import { textOf } from "../07-aof/text.ts";
import { Parser } from "./parser.ts";

/** A frame is a length, in four bytes with the highest first, and then a body of that length. */
export const LENGTH_BYTES = 4;
export const MAX_FRAME_BYTES = 4096;
const SPACE = 0x20;

export class FrameParser extends Parser {
  /**
   * Task 9.2. Takes one whole frame out of the inbox, and returns the words of its body. Until all
   * of it has come, it takes nothing and returns `null`. A length over `MAX_FRAME_BYTES` is
   * refused at once, as "too big frame".
   */
  protected parse(): string[] | null {
    throw new Error("TODO 9.2");
  }

  /** The words between the spaces in `inbox.bytes`, from `start` up to `end`. It drops nothing. */
  protected readWords(start: number, end: number): string[] {
    const { bytes } = this.inbox;
    const words: string[] = [];
    let from = start;
    for (let index = start; index <= end; index++) {
      if (index < end && bytes[index] !== SPACE) continue;
      if (index > from) words.push(textOf(bytes, from, index));
      from = index + 1;
    }
    return words;
  }
}
