import type { Equivalent } from "../harness/catalogue.ts";

export default [
  { in: "crcMatches", from: "at + AT.crcLow", to: "at - AT.crcLow", why: "That offset is 0." },
  {
    in: "goodRecordFollows",
    from: "next < reader.size",
    to: "next <= reader.size",
    why: "No record begins at the very end of the file.",
  },
] satisfies Equivalent[];
