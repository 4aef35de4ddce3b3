import fc from "fast-check";
import { COMMANDS } from "#work/09-protocol/command-table.ts";
import { execute } from "#work/09-protocol/execute.ts";
import { fail } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { brief } from "../harness/literal.ts";
import { suite } from "../harness/suite.ts";
import { storeViews } from "./support/rig.ts";
import { newContext } from "./support/test-context.ts";

const { task, example, property } = suite({ execute, newContext });

const OK = { kind: "status", text: "OK" };
const error = (text) => ({ kind: "error", text });

function begin(t, options) {
  if (options) t.run`const context = newContext(${options})`;
  else t.run`const context = newContext()`;
  t.watch({ views: () => storeViews(t.scope.context) });
}

/** Given commands that do no harm with any words, so that only the count matters. */
const COUNTED = ["echo", "dbsize", "mget", "set", "setex", "hello", "command|info", "client|id"];

task("9.6", "execute", () => {
  example("a command runs, in any letter case", (t) => {
    begin(t);
    t.expect`execute(context, ["sEt", "Key", "Value"])`.toBe(
      OK,
      "The command's reply is the reply.",
    );
    t.expect`execute(context, ["MGET", "Key"])`.toBe(
      ["Value"],
      "Arguments keep their letter case.",
    );
  });

  example("replies that look like nothing are replies", (t) => {
    begin(t);
    const headline = "The command's reply must be passed on as it is.";
    t.expect`execute(context, ["ECHO", ""])`.toBe("", headline);
    t.expect`execute(context, ["CLIENT", "GETNAME"])`.toBe(null, headline);
    t.expect`execute(context, ["SHUTDOWN"])`.toBe(undefined, headline);
  });

  example("a command runs once", (t) => {
    begin(t);
    t.run`execute(context, ["SAVE"])`;
    t.expect`context.asked`.toBe(["save"], "The command must run exactly once.");
  });

  for (const name of ["nope", "constructor", "posts"]) {
    example(`${name} is no command`, (t) => {
      begin(t);
      t.expect`execute(context, [${name}, "a"])`.toBe(
        error(`ERR unknown command '${name}', with args beginning with: 'a' `),
        "A name that is not in the table gets unknownCommand's reply.",
      );
      t.expect`context.session.closing`.toBe(null, "An unknown command must not end the session.");
    });
  }

  property(
    "the arity is checked",
    fc.record({ name: oneOf(COUNTED), extra: oneOf([0, 1, 2, 3, 4]) }),
    (t, { name, extra }) => {
      t.run`const context = newContext()`;
      const args = [...name.toUpperCase().split("|"), ...Array(extra).fill("a")];
      const { arity } = COMMANDS.get(name);
      const wrong = error(`ERR wrong number of arguments for '${name}' command`);
      const rule = `${name} has arity ${arity}, which counts its name.`;
      if (arity > 0 ? args.length !== arity : args.length < -arity) {
        t.expect`execute(context, ${args})`.toBe(wrong, `${rule} This needs wrongArity's reply.`);
      } else if (t.run`execute(context, ${args})`?.text?.startsWith("ERR wrong number")) {
        fail(`${rule} This command must run.`, `got ${brief(wrong.text)}`);
      }
    },
    { pinned: COUNTED.flatMap((name) => [0, 1, 2, 3].map((extra) => ({ name, extra }))), runs: 10 },
  );

  example("a long key is turned away", (t) => {
    begin(t, { maxKeyBytes: 3 });
    t.expect`execute(context, ["SET", "abcd", "1"])`.toBe(
      error("ERR key is too long: the limit is 3 bytes"),
      "If checkKeys gives an error, that is the reply.",
    );
    t.expect`context.store.size`.toBe(0, "A command that is turned away must not run.");
    t.expect`execute(context, ["TTL"])`.toBe(
      error("ERR wrong number of arguments for 'ttl' command"),
      "Check the arity first: checkKeys counts on it.",
    );
  });

  example("a full disk is an error reply, and reads go on", (t) => {
    begin(t);
    t.run`execute(context, ["SET", "a", "1"])`;
    t.run`context.disk.room = 0`;
    t.expect`execute(context, ["SET", "a", "2"])`.toBe(
      error("MISCONF Errors writing to the AOF file: No space left on device"),
      "What a command throws must become replyToThrown's reply.",
    );
    t.expect`execute(context, ["MGET", "a"])`.toBe(["1"], "Reads must go on after a failed write.");
  });

  for (const line of ["POST / HTTP/1.1", "Host: localhost", "post"]) {
    example(`"${line}" ends the session`, (t) => {
      begin(t);
      const headline = 'A line of HTTP gets no reply, and sets closing to "drop".';
      t.expect`execute(context, ${line.split(" ")})`.toBe(undefined, headline);
      t.expect`context.session.closing`.toBe("drop", headline);
    });
  }

  for (const last of ["POST", "QUIT"]) {
    example(`nothing runs after ${last}`, (t) => {
      begin(t);
      t.run`execute(context, [${last}])`;
      const headline = "Once the session is closing, no command runs and none gets a reply.";
      t.expect`execute(context, ["SET", "a", "1"])`.toBe(undefined, headline);
      t.expect`context.store.size`.toBe(0, headline);
      t.expect`execute(context, ["nope"])`.toBe(undefined, headline);
    });
  }
});
