import { editing, type Mistake, mistake } from "../../harness/catalogue.ts";

const connection = editing("connection.ts");

export default [
  mistake(
    "10.2",
    "takes all but a star for a frame",
    connection.swap("chunk[0] === 0", "chunk[0] !== 0x2a"),
  ),
  mistake("10.2", "chooses again for each chunk", connection.swap("parser ??=", "parser =")),
  mistake(
    "10.2",
    "leaves the limits out",
    connection.swap("new FrameParser(this.limits)", "new FrameParser()"),
  ),
  mistake(
    "10.2",
    "chooses again between commands",
    connection.swap(
      "this.parser ??=",
      "if (this.parser?.held === 0) this.parser = null; this.parser ??=",
    ),
  ),
  mistake(
    "10.2",
    "counts an empty chunk as activity",
    connection.swap(
      "if (chunk.length === 0 ||",
      "this.activeAt = this.clock.monotonic(); if (chunk.length === 0 ||",
    ),
  ),
  mistake(
    "10.2",
    "is behind only once a line has ended",
    connection.swap(
      "this.parser.feed(chunk); this.isBehind = true;",
      "this.parser.feed(chunk); this.isBehind ||= chunk.includes(10);",
    ),
  ),
  mistake(
    "10.2",
    "ignores a blocked client's bytes",
    connection.swap("chunk.length === 0 ||", "chunk.length === 0 || this.isBlocked ||"),
  ),
  mistake(
    "10.2",
    "passes on only the input limit",
    connection.swap(
      "new RespParser(this.limits)",
      "new RespParser({ maxInputBytes: this.limits.maxInputBytes })",
    ),
  ),
  mistake(
    "10.2",
    "keeps the time in 32 bits",
    connection.swap(
      "this.isBehind = true; this.activeAt = this.clock.monotonic();",
      "this.isBehind = true; this.activeAt = this.clock.monotonic() | 0;",
    ),
  ),
  mistake(
    "10.2",
    "throws away input beyond the read-ahead",
    connection.swap(
      "this.parser.feed(chunk);",
      "if (this.parser.held < READ_AHEAD_BYTES) this.parser.feed(chunk);",
    ),
  ),
  mistake(
    "10.3",
    "freezes the clock for each command",
    connection.swap("this.answer(args);", "this.clock.freeze(); this.answer(args);"),
  ),
  mistake(
    "10.3",
    "returns with the clock frozen",
    connection.swap('session.closing = "flush"; break;', 'session.closing = "flush"; return;'),
  ),
  mistake("10.3", "runs the whole pipeline", connection.swap("count < BATCH_COMMANDS", "")),
  mistake(
    "10.3",
    "takes a command that it has no room for",
    connection.swap("replies.isFull || session.closing !== null", "session.closing !== null"),
    connection.swap("this.answer(args);", "if (replies.isFull) break; this.answer(args);"),
  ),
  mistake(
    "10.3",
    "closes a half-closed client with commands waiting",
    connection.swap(
      "this.clock.thaw();",
      'this.clock.thaw(); if (this.isInputOver) session.closing ??= "flush";',
    ),
  ),
  mistake(
    "10.3",
    "is no longer behind once the parser is empty",
    connection.swap(
      "this.answer(args);",
      "this.answer(args); if (parser?.held === 0) this.isBehind = false;",
    ),
  ),
  mistake(
    "10.3",
    "runs a command before it looks at the limits",
    connection.swap(
      "if (replies.isFull || session.closing !== null) break;",
      "if (count > 0 && (replies.isFull || session.closing !== null)) break;",
    ),
  ),
  mistake(
    "10.3",
    "keeps a half-closed client's error from it",
    connection.swap(
      "if (parser?.error) replies",
      "if (parser?.error && !this.isInputOver) replies",
    ),
  ),
  mistake(
    "10.3",
    "closes a connection that has no parser",
    connection.swap(
      "parser?.error || this.isInputOver",
      "!parser || parser.error || this.isInputOver",
    ),
  ),
  mistake(
    "10.3",
    "ends a batch that takes too long",
    connection.swap(
      "this.clock.freeze();",
      "this.clock.freeze(); const until = this.clock.monotonic() + 10;",
    ),
    connection.swap(
      "this.answer(args);",
      "this.answer(args); if (this.clock.monotonic() > until) break;",
    ),
  ),
  mistake(
    "10.4",
    "counts a flush of nothing as activity",
    connection.swap(
      "if (this.replies.size > 0) {",
      "this.activeAt = this.clock.monotonic(); if (this.replies.size > 0) {",
    ),
  ),
  mistake(
    "10.4",
    "ignores what write gives",
    connection.swap("this.isBlocked = !this.socket.write", "this.socket.write"),
  ),
  mistake(
    "10.4",
    "destroys a socket that it should end",
    connection.swap("this.socket.end();", "this.socket.destroy();"),
  ),
  mistake(
    "10.4",
    "writes nothing while it is blocked",
    connection.swap("this.replies.size > 0", "this.replies.size > 0 && !this.isBlocked"),
  ),
  mistake(
    "10.4",
    "counts only a write that gave true as activity",
    connection.swap("take()); this.activeAt", "take()); if (!this.isBlocked) this.activeAt"),
  ),
  mistake(
    "10.4",
    "ends a half-closed client after one batch",
    connection.swap(
      'if (this.session.closing === "flush")',
      'if (this.session.closing === "flush" || this.isInputOver)',
    ),
  ),
  mistake(
    "10.4",
    "turns the replies into text and back",
    connection.swap("this.replies.take()", "Buffer.from(String(this.replies.take()))"),
  ),
  mistake(
    "10.4",
    "writes from one shared buffer",
    connection.swap(
      "this.isBlocked = !this.socket.write(this.replies.take());",
      "const all = this.replies.take(); const out = all.length > scratch.length ? all : scratch.subarray(0, all.copy(scratch)); this.isBlocked = !this.socket.write(out);",
    ),
    connection.append("const scratch = Buffer.alloc(1024);"),
  ),
  mistake(
    "10.5",
    "pauses every blocked client",
    connection.swap("this.isBlocked ? half", "this.isBlocked ? 0"),
  ),
  mistake(
    "10.5",
    "pauses in the middle of a large command",
    connection.swap("!this.isClosed && this.isBehind &&", "!this.isClosed &&"),
  ),
  mistake("10.5", "never resumes", connection.swap("else this.socket.resume();", "")),
  mistake(
    "10.5",
    "resumes only at half the allowance",
    connection.swap(">= allowance;", ">= (this.isPaused ? allowance / 2 : allowance);"),
  ),
  mistake(
    "10.5",
    "never allows more than the default",
    connection.swap(
      "this.limits.maxInputBytes / 2",
      "Math.min(this.limits.maxInputBytes / 2, 2 ** 27)",
    ),
  ),
  mistake(
    "10.5",
    "keeps a blocked connection paused once it is closed",
    connection.swap(
      "!this.isClosed && this.isBehind &&",
      "(this.isBlocked || !this.isClosed) && this.isBehind &&",
    ),
  ),
] satisfies Mistake[];
