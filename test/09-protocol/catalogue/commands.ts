import { editing, type Mistake, mistake } from "../../harness/catalogue.ts";

const encode = editing("encode.ts");
const execute = editing("execute.ts");
const strings = editing("string-commands.ts");
const glob = editing("glob.ts");

/** Mistakes in replies, commands and patterns. */
export const commandMistakes: Mistake[] = [
  mistake("9.5", "counts characters", encode.swap("byteLengthOf(reply)", "reply.length")),
  mistake("9.5", "lets an error forge a reply", encode.swap('.replace(/[\\r\\n]/g, " ")', "")),
  mistake(
    "9.6",
    "takes a negative arity as exact",
    execute.swap(
      "args.length !== arity && (arity > 0 || args.length < -arity)",
      "args.length !== Math.abs(arity)",
    ),
  ),
  mistake(
    "9.6",
    "runs the body of an HTTP request",
    execute.swap("if (context.session.closing !== null) return undefined;", ""),
  ),
  mistake(
    "9.6",
    "lets a full disk throw",
    execute.swap("return replyToThrown(thrown);", "throw thrown;"),
  ),
  mistake(
    "9.7",
    "takes the empty string for missing",
    strings.rewrite("get", "return store.get(args[1]) || null;"),
  ),
  mistake(
    "9.7",
    "commits each pair by itself",
    strings.swap("store.commit(records);", "for (const record of records) store.commit([record]);"),
  ),
  mistake(
    "9.7",
    "counts a key twice",
    strings.swap("[...new Set(args.slice(1))]", "args.slice(1)"),
  ),
  mistake(
    "9.7",
    "loses the deadline",
    strings.swap("String(sum), deadline: store.deadline(key)", "String(sum), deadline: null"),
  ),
  mistake(
    "9.7",
    "adds as numbers",
    strings.swap("integer + amount", "BigInt(Number(integer) + Number(amount))"),
  ),
  mistake(
    "9.8",
    "skips what a failed try had matched",
    glob.swap("at = ++runEnd;", "runEnd = ++at;"),
  ),
  mistake(
    "9.8",
    "tries every run for every star",
    glob.rewrite(
      "matches",
      `const from = (next: number, at: number): boolean => {
        const token = tokens[next];
        if (token === undefined) return at === key.length;
        if (token !== "*") return at < key.length && token.has(key[at]) && from(next + 1, at + 1);
        for (let end = at; end <= key.length; end++) if (from(next + 1, end)) return true;
        return false;
      };
      return from(0, 0);`,
    ),
  ),
  mistake(
    "9.5",
    "writes a number in 32 bits",
    encode.swap(
      "Protocol): void { if (typeof reply",
      'Protocol): void { if (typeof reply === "number") reply |= 0; if (typeof reply',
    ),
  ),
  mistake("9.5", "blanks all white space", encode.swap("/[\\r\\n]/g", "/\\s/g")),
  mistake(
    "9.5",
    "spreads a map's entries into a call",
    encode.swap(
      "reply.entries.flat()) writeResp",
      "([] as Reply[]).concat(...reply.entries)) writeResp",
    ),
  ),
  mistake(
    "9.5",
    "uses up the array",
    encode.swap(
      "for (const item of reply) writeResp",
      "for (const item of reply.splice(0)) writeResp",
    ),
  ),
  mistake(
    "9.6",
    "catches only the disk's errors",
    execute.swap(
      "return replyToThrown(thrown);",
      "if (errorCode(thrown) === undefined) throw thrown; return replyToThrown(thrown);",
    ),
  ),
  mistake(
    "9.6",
    "looks for HTTP in every word",
    execute.swap(
      "const command = findCommand(args);",
      "const isHttp = args.some((word) => HTTP_WORDS.includes(keyword(word))); const command = isHttp ? undefined : findCommand(args);",
    ),
    execute.swap("!HTTP_WORDS.includes(keyword(args[0]))", "!isHttp"),
  ),
  mistake(
    "9.6",
    "looks for HTTP before it looks at closing",
    execute.swap(
      "context.session.closing !== null)",
      "context.session.closing !== null && !HTTP_WORDS.includes(keyword(args[0])))",
    ),
  ),
  mistake(
    "9.6",
    "checks the keys of writes only",
    execute.swap(
      "checkKeys(context, command, args) ??",
      '(command.access === "write" ? checkKeys(context, command, args) : null) ??',
    ),
  ),
  mistake(
    "9.6",
    "ends the session after a throw",
    execute.swap(
      "return replyToThrown(thrown);",
      'context.session.closing = "flush"; return replyToThrown(thrown);',
    ),
  ),
  mistake(
    "9.7",
    "deletes from memory before the commit",
    strings.swap("store.has(key)", "store.keyspace.delete(key)"),
  ),
  mistake(
    "9.7",
    "keeps the deadline in memory only",
    strings.swap(
      'store.commit([{ op: "set", key, value: String(sum), deadline: store.deadline(key) }]);',
      `const deadline = store.deadline(key);
      store.commit([{ op: "set", key, value: String(sum), deadline: null }]);
      store.keyspace.putDeadline(key, deadline);`,
    ),
  ),
  mistake(
    "9.7",
    "says OK though the commit failed",
    strings.swap("store.commit(records);", "try { store.commit(records); } catch {}"),
  ),
  mistake(
    "9.7",
    "skips a pair whose value is the same",
    strings.swap(
      "records.push({",
      "if (store.get(args[index]) !== args[index + 1]) records.push({",
    ),
  ),
  mistake(
    "9.7",
    "commits 1,000 pairs at a time",
    strings.swap(
      "store.commit(records);",
      "while (records.length > 0) store.commit(records.splice(0, 1000));",
    ),
  ),
  mistake(
    "9.8",
    "gives up after 10,000 tries",
    glob.swap("afterStar === null)", "afterStar === null || runEnd > 10_000)"),
  ),
  mistake(
    "9.8",
    "merges stars in the caller's tokens",
    glob.swap(
      "let next = 0;",
      `for (let index = tokens.length - 1; index > 0; index--) {
        if (tokens[index] === "*" && tokens[index - 1] === "*") (tokens as Token[]).splice(index, 1);
      }
      let next = 0;`,
    ),
  ),
];
