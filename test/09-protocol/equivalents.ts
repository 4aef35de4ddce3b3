import type { Equivalent } from "../harness/catalogue.ts";

export default [
  {
    in: "push",
    from: "this.end + chunk.length > this.bytes.length",
    to: "this.end + chunk.length >= this.bytes.length",
    why: "It moves the bytes one byte sooner than it must, and just as seldom.",
  },
  {
    in: "parse",
    from: "this.inbox.size === 0",
    to: "false",
    why: "A byte of rubbish then chooses the reader, and both readers wait on an empty inbox.",
  },
  { in: "execute", from: "arity > 0", to: "arity >= 0", why: "No arity is 0: it counts the name." },
  {
    in: "matches",
    from: "afterStar === null",
    to: "false",
    why: "With no star to go back to, it runs on to the end of the key and gives false there.",
  },
] satisfies Equivalent[];
