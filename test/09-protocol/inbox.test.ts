import fc from "fast-check";
import { Inbox } from "#work/09-protocol/inbox.ts";
import { looksIn, movesIn, WORK_PER_BYTE } from "../harness/byte-costs.ts";
import { budget } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { suite } from "../harness/suite.ts";
import { bytes } from "../harness/wire.ts";
import { Feeder } from "./support/rig.ts";

const { task, example, property } = suite({ Inbox, bytes });

function newInbox(t) {
  t.run`const inbox = new Inbox()`;
  return new Feeder(t, "inbox");
}

/** A step is some bytes to push, or a number of bytes to drop. */
function stepsOf(pieces) {
  const step = oneOf([...pieces, 1, 2, 5]);
  return fc.record({ steps: fc.array(step, { maxLength: 25, size: "max" }) });
}

function take(t, feeder, step) {
  if (typeof step === "string") feeder.feed(step);
  else feeder.drop(Math.min(step, t.scope.inbox.size));
}

task("9.1", "push", () => {
  example("bytes queue up in order", (t) => {
    const feeder = newInbox(t);
    feeder.feed("GE");
    feeder.feed("T a");
  });

  property(
    "holds what was pushed and not dropped",
    stepsOf(["a", "bc", "", "defgh", "\xff\x00", "0123456789abcdef"]),
    (t, { steps }) => {
      const feeder = newInbox(t);
      for (const step of steps) take(t, feeder, step);
    },
    { pinned: [{ steps: ["bc", 1, "defgh", 2, "0123456789abcdef", "", 5, "a"] }] },
  );

  example("the chunk is copied", (t) => {
    const feeder = newInbox(t);
    t.run`const chunk = bytes("abc")`;
    feeder.note("abc");
    t.run`inbox.push(chunk)`;
    t.watch({ views: () => feeder.views() });
    t.run`chunk.fill("x")`;
    t.expect`inbox.bytes.toString("latin1", inbox.start, inbox.end)`.toBe(
      "abc",
      "The inbox must copy the chunk, because its owner may use it again.",
    );
  });

  example("a chunk may be far larger than the buffer", (t) => {
    const feeder = newInbox(t);
    feeder.feed("abc");
    feeder.drop(1);
    feeder.feed("x".repeat(150_000));
  });

  example("moving the bytes keeps the search's bookmark", (t) => {
    const feeder = newInbox(t);
    feeder.feed("abc");
    t.run`inbox.searched = 3`;
    feeder.feed("x".repeat(70_000));
    t.expect`inbox.searched`.toBe(3, "searched counts from start, so push must leave it alone.");
  });

  const MOVES = "The held bytes are moved too often.";

  example("a large value is moved only a few times", (t) => {
    const feeder = newInbox(t);
    const piece = "x".repeat(8192);
    let moves = 0;
    t.loop(250, () => {
      moves += movesIn(t.scope.inbox, () => feeder.feed(piece));
    });
    const headline = `${MOVES} Make room in proportion to what is held.`;
    budget(headline, "bytes moved", moves, WORK_PER_BYTE * 250 * piece.length);
  });

  example("a nearly full inbox does not move for every byte", (t) => {
    const feeder = newInbox(t);
    const { inbox } = t.scope;
    feeder.feed("x".repeat(2000));
    feeder.feed("x".repeat(inbox.bytes.length - inbox.end));
    const pushed = inbox.size + 100;
    let moves = 0;
    t.loop(100, () => {
      feeder.drop(1);
      moves += movesIn(inbox, () => feeder.feed("y"));
    });
    const headline = `${MOVES} A move that frees only a little room is soon needed again.`;
    budget(headline, "bytes moved", moves, WORK_PER_BYTE * pushed);
  });

  example("dropped bytes do not pile up", (t) => {
    const feeder = newInbox(t);
    feeder.feed("a");
    t.loop(100, () => {
      feeder.feed("x".repeat(2000));
      feeder.drop(2000);
    });
  });
});

task("9.3", "findNewline", () => {
  function expectNewline(t) {
    const { inbox } = t.scope;
    const { start, end, size } = inbox;
    const offset = inbox.bytes.subarray(start, end).indexOf("\n");
    if (offset === -1) {
      t.expect`inbox.findNewline()`.toBe(-1, "No newline is held, so the answer is -1.");
    } else {
      const headline = "findNewline must give the index in bytes of the first newline held.";
      t.expect`inbox.findNewline()`.toBe(start + offset, headline);
    }
    if (inbox.size !== size) t.expect`inbox.size`.toBe(size, "findNewline must take nothing.");
  }

  example("a newline in the rubbish does not count", (t) => {
    const feeder = newInbox(t);
    feeder.feed("ab\n");
    feeder.drop(3);
    feeder.feed("cd");
    t.expect`inbox.findNewline()`.toBe(-1, "Bytes from end onwards are rubbish, and not held.");
  });

  property(
    "finds the first newline that is held",
    stepsOf(["a", "\n", "bc", "d\r", "e\nf\n", "?", "?", "?"]),
    (t, { steps }) => {
      const feeder = newInbox(t);
      for (const step of [...steps, "?"]) {
        if (step === "?") expectNewline(t);
        else take(t, feeder, step);
      }
    },
    {
      pinned: [
        { steps: ["?", "\n", "?"] },
        { steps: ["d\r", "?", "\n"] },
        { steps: ["e\nf\n", "?", 2, "?", 1] },
        { steps: ["bc", "bc", 2, "?", "\n"] },
      ],
    },
  );

  for (const [name, before] of [
    ["a line that trickles in is searched once", 0],
    ["the empty room is not searched", 30_000],
  ]) {
    example(name, (t) => {
      const feeder = newInbox(t);
      if (before > 0) {
        feeder.feed("x".repeat(before));
        feeder.drop(before);
      }
      let looks = 0;
      t.loop(200, () => {
        feeder.feed("a");
        looks += looksIn(t.scope.inbox, () => t.run`inbox.findNewline()`);
      });
      const headline = "findNewline looks at bytes that it has ruled out, or that are not held.";
      budget(headline, "bytes looked at", looks, WORK_PER_BYTE * 200);
    });
  }

  example("the search stops at the first newline", (t) => {
    const feeder = newInbox(t);
    feeder.feed(`a\n${"x".repeat(1000)}`);
    const looks = looksIn(t.scope.inbox, () => t.run`inbox.findNewline()`);
    budget("findNewline goes on past the newline.", "bytes looked at", looks, WORK_PER_BYTE * 2);
  });
});
