import { textOf } from "#work/07-aof/text.ts";
import { writeFrameReply, writeResp } from "#work/09-protocol/encode.ts";
import { execute } from "#work/09-protocol/execute.ts";
import { FrameParser } from "#work/09-protocol/frame-parser.ts";
import { Outbox } from "#work/09-protocol/outbox.ts";
import { RespParser } from "#work/09-protocol/resp-parser.ts";
import { BadInput, DONE, type Playground, requireRange } from "../harness/playground.ts";
import { raw } from "../harness/steps.ts";
import type { Trace } from "../harness/trace.ts";
import { bytes, frame, latin1, resp } from "../harness/wire.ts";
import type { ParserName } from "./support/parsing.ts";
import { Feeder, storeViews } from "./support/rig.ts";
import { newContext } from "./support/test-context.ts";

let feeder: Feeder;

function connect(t: Trace, name: ParserName): typeof DONE {
  t.run`parser = new ${raw(name)}()`;
  t.run`Object.assign(context.session, { protocol: 2, closing: null })`;
  feeder = new Feeder(t, "parser");
  t.watch({
    check: () => feeder.check(),
    views: () => [...feeder.views(), ...storeViews(t.scope.context)],
  });
  return DONE;
}

function feed(t: Trace, text: string): void {
  if (t.scope.parser.error !== null || t.scope.context.session.closing !== null) {
    throw new BadInput("A server would have hung up by now. Connect again, with resp or frames.");
  }
  feeder.feed(text);
}

/** Runs each whole command that the parser holds, and gives the replies as they would be sent. */
function run(t: Trace): string {
  const write = (): void => {
    if (t.scope.parser instanceof FrameParser) t.run`writeFrameReply(out, reply)`;
    else t.run`writeResp(out, reply, context.session.protocol)`;
  };
  t.run`out = new Outbox()`;
  while (t.run`args = parser.next()` !== null) {
    if (t.run`reply = execute(context, args)` !== undefined) write();
  }
  if (t.run`reply = parser.error` !== null) write();
  return t.run`textOf(out.take())`;
}

const utf8 = (text: string): string => latin1(Buffer.from(text));

export default {
  imports: {
    RespParser,
    FrameParser,
    Outbox,
    execute,
    writeResp,
    writeFrameReply,
    newContext,
    bytes,
    textOf,
  },
  setup(t) {
    t.run`const context = newContext()`;
    for (const name of ["parser", "args", "reply", "out"]) t.run`let ${raw(name)} = null`;
    connect(t, "RespParser");
  },
  commands: [
    {
      usage: "feed TEXT",
      about: 'feed some bytes, such as "*1\\r\\n$4\\r\\nPI"',
      run(t, text: string) {
        feed(t, utf8(text));
        return DONE;
      },
    },
    {
      usage: "byte NUMBER",
      about: "feed one byte",
      run(t, byte: number) {
        requireRange("NUMBER", byte, 0, 255);
        feed(t, String.fromCharCode(byte));
        return DONE;
      },
    },
    {
      usage: "next",
      about: "take one command, and do not run it",
      run: (t) => t.run`parser.next()`,
    },
    { usage: "run", about: "run the whole commands held, and show the replies", run },
    {
      usage: "send TEXT [TEXT2] [TEXT3] [TEXT4] [TEXT5]",
      about: "feed a whole command, and run",
      run(t, ...words: string[]) {
        const sent = words.map(utf8);
        feed(t, t.scope.parser instanceof FrameParser ? frame(sent.join(" ")) : resp(sent));
        return run(t);
      },
    },
    {
      usage: "wait MS",
      about: "move the clock on",
      run(t, ms: number) {
        requireRange("MS", ms, 0, 1e12);
        t.run`context.clock.advance(${ms})`;
        return DONE;
      },
    },
    { usage: "resp", about: "connect again, with RESP", run: (t) => connect(t, "RespParser") },
    { usage: "frames", about: "connect again, with frames", run: (t) => connect(t, "FrameParser") },
  ],
} satisfies Playground;
