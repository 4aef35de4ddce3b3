import fc from "fast-check";
import { Inbox } from "#work/09-protocol/inbox.ts";
import { looksIn, movesIn, WORK_PER_BYTE } from "../harness/byte-costs.ts";
import { budget } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { suite } from "../harness/suite.ts";
import { bytes } from "../harness/wire.ts";
import { Feeder } from "./support/rig.ts";

const { task, example, property, large } = suite({ Inbox, bytes });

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

  for (const size of [3, 150_000]) {
    example(`a chunk of ${size} bytes is copied`, (t) => {
      const feeder = newInbox(t);
      t.run`const chunk = bytes(${"a".repeat(size)})`;
      feeder.note("a".repeat(size));
      t.run`inbox.push(chunk)`;
      t.watch({ views: () => feeder.views() });
      t.run`chunk.fill("x")`;
      t.expect`inbox.bytes.toString("latin1", inbox.start, inbox.start + 3)`.toBe(
        "aaa",
        "The inbox must copy the chunk, because its owner may use it again.",
      );
    });
  }

  for (const size of [1, 70_000]) {
    example(`two inboxes do not share a buffer, with chunks of ${size}`, (t) => {
      const feeder = newInbox(t);
      t.run`const other = new Inbox()`;
      for (const letter of "abc") {
        feeder.feed(letter.repeat(size));
        t.run`other.push(bytes(${"x".repeat(2 * size)}))`;
      }
    });
  }

  example("a chunk may be far larger than the buffer", (t) => {
    const feeder = newInbox(t);
    feeder.feed("abc");
    feeder.drop(1);
    feeder.feed("x".repeat(150_000));
  });

  for (const size of [1, 70_000]) {
    example(`pushing ${size} bytes keeps the search's bookmark`, (t) => {
      const feeder = newInbox(t);
      feeder.feed("abcd");
      feeder.drop(1);
      t.run`inbox.searched = 2`;
      feeder.feed("x".repeat(size));
      t.expect`inbox.searched`.toBe(2, "searched counts from start, so push must leave it alone.");
    });
  }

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

  large("a value of 40 MB is moved only a few times", (t) => {
    const inbox = t.run`const inbox = new Inbox()`;
    const { length } = t.run`const chunk = Buffer.alloc(65536, "x")`;
    const count = 600;
    const headline = `${MOVES} Make room in proportion to what is held, however much that is.`;
    let moves = 0;
    t.loop(count, () => {
      moves += movesIn(inbox, () => t.run`inbox.push(chunk)`);
      budget(headline, "bytes moved", moves, WORK_PER_BYTE * count * length);
    });
    const lost = "The inbox must hold every byte that was pushed.";
    t.expect`inbox.size`.toBe(count * length, lost);
    t.expect`inbox.bytes.subarray(inbox.start, inbox.end).includes(0)`.toBe(false, lost);
    const roomy = "The buffer may be at most four times the most that it has had to hold.";
    budget(roomy, "bytes in the buffer", inbox.bytes.length, 4 * count * length);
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
        { steps: ["bc", "?", "e\nf\n", 1, "?", "?"] },
        { steps: ["\xc3\xa4\x8a\x00", "?", "\n"] },
      ],
    },
  );

  for (const [name, before, kept] of [
    ["a line that trickles in is searched once", 0, 0],
    ["the empty room is not searched", 30_000, 0],
    ["a line is searched once wherever it starts", 30_000, 1],
  ]) {
    example(name, (t) => {
      const feeder = newInbox(t);
      if (before > 0) {
        feeder.feed("x".repeat(before));
        feeder.drop(before - kept);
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

  large("a newline is found however far in it lies", (t) => {
    t.run`const inbox = new Inbox()`;
    t.run`inbox.push(bytes("x".repeat(1100000) + "\n"))`;
    t.expect`inbox.findNewline() - inbox.start`.toBe(
      1_100_000,
      "findNewline must search all the held bytes, however many.",
    );
  });
});
