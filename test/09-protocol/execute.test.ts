import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { COMMANDS } from "#work/09-protocol/command-table.ts";
import { execute } from "#work/09-protocol/execute.ts";
import { fail } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { brief } from "../harness/literal.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { storeViews } from "./support/rig.ts";
import { newContext } from "./support/test-context.ts";

const { task, example, property, large } = suite({ execute, newContext });

const OK = { kind: "status", text: "OK" };
const error = (text) => ({ kind: "error", text });

function begin(t, options) {
  if (options) t.run`const context = newContext(${options})`;
  else t.run`const context = newContext()`;
  t.watch({ views: () => storeViews(t.scope.context) });
}

/** The command is going to throw. If that gets out of `execute`, the headline says which rule broke. */
function expectCaught(t, args, reply) {
  const headline =
    "execute never throws. Whatever a command throws must become replyToThrown's reply.";
  let got: unknown;
  try {
    got = t.run`execute(context, ${args})`;
  } catch (thrown) {
    fail(headline, `expected a reply, got a throw of ${thrown}`);
  }
  if (!isDeepStrictEqual(got, reply)) fail(headline, `expected ${brief(reply)}, got ${brief(got)}`);
  if (t.scope.context.session.closing === null) return;
  t.expect`context.session.closing`.toBe(null, "An error reply must not end the session.");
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
    t.expect`execute(context, ["CLIENT", "ID"])`.toBe(1, headline);
    t.expect`execute(context, ["DBSIZE"])`.toBe(0, headline);
    t.expect`execute(context, ["SHUTDOWN"])`.toBe(undefined, headline);
  });

  example("a command runs once", (t) => {
    begin(t);
    t.run`execute(context, ["SAVE"])`;
    t.expect`context.asked`.toBe(["save"], "The command must run exactly once.");
  });

  for (const name of ["NoPe", "constructor", "posts", "host", "Host:a", "PUT", ""]) {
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

  example("an unknown subcommand is no command", (t) => {
    begin(t);
    t.expect`execute(context, ["CLIENT", "nope"])`.toBe(
      error("ERR unknown subcommand 'nope'. Try CLIENT HELP."),
      "Whenever findCommand finds nothing, the reply is unknownCommand's.",
    );
  });

  for (const word of ["POST", "Host:", "HTTP/1.1"]) {
    example(`${word} is harmless as an argument`, (t) => {
      begin(t);
      const headline = "Only args[0] can give an HTTP request away. Any other word is data.";
      t.expect`execute(context, ["ECHO", ${word}])`.toBe(word, headline);
      t.expect`execute(context, ["nope", ${word}])?.kind`.toBe("error", headline);
    });
  }

  for (const args of [["TTL"], ["TTL", "abcd"], ["SELECT", "x"]]) {
    example(`the session goes on after the error of ${args.join(" ")}`, (t) => {
      begin(t, { maxKeyBytes: 3 });
      t.run`execute(context, ${args})`;
      t.expect`context.session.closing`.toBe(null, "An error reply must not end the session.");
    });
  }

  for (const args of [
    ["TTL", "abcde"],
    ["MGET", "a", "abcde"],
    ["TTL", "€€"],
  ]) {
    example(`every key of ${args.join(" ")} is checked`, (t) => {
      begin(t, { maxKeyBytes: 4 });
      t.expect`execute(context, ${args})`.toBe(
        error("ERR key is too long: the limit is 4 bytes"),
        "Ask checkKeys about every command. If it gives an error, that is the reply.",
      );
    });
  }

  for (const [thrown, text] of [
    ['new Error("no")', "ERR no"],
    ['new TypeError("no")', "ERR no"],
    ['new RangeError("no")', "ERR no"],
    ['"no"', "ERR no"],
    ["null", "ERR null"],
  ]) {
    for (const [owner, method, args] of [
      ["host", "save", ["SAVE"]],
      ["store", "get", ["MGET", "a"]],
      ["store", "commit", ["SET", "a", "1"]],
    ]) {
      example(`${args[0]} may throw ${thrown}`, (t) => {
        t.run`const context = newContext()`;
        t.run`context.${raw(owner)}.${raw(method)} = () => { throw ${raw(thrown)}; }`;
        expectCaught(t, args, error(text));
      });
    }
  }

  example("a command that throws is not tried again", (t) => {
    t.run`const context = newContext()`;
    t.run`let tries = 0`;
    t.run`context.host.save = () => { throw new Error("try " + ++tries); }`;
    t.expect`execute(context, ["SAVE"])`.toBe(
      error("ERR try 1"),
      "The command must run exactly once.",
    );
  });

  example("a long key is turned away", (t) => {
    begin(t, { maxKeyBytes: 3 });
    t.expect`execute(context, ["SET", "abcd", "1"])`.toBe(
      error("ERR key is too long: the limit is 3 bytes"),
      "If checkKeys gives an error, that is the reply.",
    );
    t.expect`context.store.size`.toBe(0, "A command that is turned away must not run.");
    t.expect`execute(context, ["SET", "a", "abcd"])`.toBe(OK, "Only a key has this limit.");
    t.expect`execute(context, ["TTL", "abcd", "a"])`.toBe(
      error("ERR wrong number of arguments for 'ttl' command"),
      "Check the arity first: checkKeys counts on it.",
    );
  });

  example("a full disk is an error reply, and reads go on", (t) => {
    begin(t);
    t.run`execute(context, ["SET", "a", "1"])`;
    t.run`context.disk.room = 0`;
    expectCaught(
      t,
      ["SET", "a", "2"],
      error("MISCONF Errors writing to the AOF file: No space left on device"),
    );
    t.expect`execute(context, ["MGET", "a"])`.toBe(["1"], "Reads must go on after a failed write.");
    t.run`context.disk.room = Infinity`;
    t.expect`execute(context, ["SET", "a", "2"])`.toBe(OK, "With room again, a write must run.");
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
    });

    for (const name of ["nope", "TTL", "PING", "QUIT", "POST"]) {
      example(`${name} is ignored after ${last}`, (t) => {
        begin(t);
        t.run`execute(context, [${last}])`;
        const { closing } = t.scope.context.session;
        const headline =
          "Rule 1 comes first: a session that is closing gets no reply, and stays as it is.";
        t.expect`execute(context, [${name}])`.toBe(undefined, headline);
        t.expect`context.session.closing`.toBe(closing, headline);
      });
    }
  }

  example("HTTP ends its own session, at any point, and no other", (t) => {
    begin(t);
    t.run`const other = newContext()`;
    t.run`execute(context, ["PING"])`;
    t.expect`execute(context, ["HOST:", "a"])`.toBe(
      undefined,
      "Rule 2 holds for every command, not just the first.",
    );
    t.expect`execute(other, ["ECHO", "a"])`.toBe("a", "One session's end must not touch another.");
  });

  large("a command may have very many words", (t) => {
    t.run`const context = newContext()`;
    t.run`const args = ["MGET", ...Array(140000).fill("a")]`;
    t.expect`execute(context, args)?.length`.toBe(
      140_000,
      "An arity of -2 means two words or more, however many.",
    );
  });
});
