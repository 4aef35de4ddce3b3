import fc from "fast-check";
import { FrameParser } from "#work/09-protocol/frame-parser.ts";
import { RespParser } from "#work/09-protocol/resp-parser.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { start, startConnection, TOOLS } from "./support/rig.ts";

const { task, example, property } = suite({ ...TOOLS, FrameParser, RespParser });

task("10.1", "accept", () => {
  example("a client is let in", (t) => {
    start(t, "a");
    t.expect`server.connections.size`.toBe(1, "A new client must be admitted, once.");
    t.expect`server.connections.has(a.connection)`.toBe(true, "accept must return the connection.");
    t.expect`[a.state, a.read()]`.toBe(["open", ""], "A client that is let in hears nothing yet.");
    t.expect`server.stats.rejected`.toBe(0, "Only a client that is turned away is counted.");
  });

  example("one too many is told so", (t) => {
    start(t, "ab", { "max-clients": 2 });
    t.expect`b.state`.toBe("open", 'Exactly "max-clients" clients must be let in.');
    t.run`const c = server.connect()`;
    t.expect`c.read()`.toBe(
      "-ERR max number of clients reached\r\n",
      "A client that is one too many must be told why it cannot stay.",
    );
    t.expect`c.state`.toBe("ended", "End its socket. Destroying it could lose the error.");
    t.expect`c.connection`.toBe(null, "accept must return null for a client that it turns away.");
    t.expect`server.connections.size`.toBe(2, "A client that is turned away takes no place.");
    t.expect`server.stats.rejected`.toBe(1, "A client that is turned away must be counted.");
  });

  example("a client that was turned away can do no harm", (t) => {
    start(t, "ab", { "max-clients": 1 });
    t.run`b.send("PING\r\n")`;
    t.expect`b.unreadSends`.toBe(0, "Resume its socket, or you never learn that it has gone.");
    t.run`b.reset()`;
    t.expect`a.state`.toBe("open", "The other clients must go on.");
  });

  example("a place is taken until its socket has closed", (t) => {
    start(t, "a", { "max-clients": 1 });
    t.run`a.connection.drop()`;
    t.expect`server.connect().state`.toBe(
      "ended",
      'Count all of `connections`. A closed one keeps its place until its "close" event.',
    );
  });

  property(
    "a place is free again once a client has gone",
    fc.record({ most: fc.integer({ min: 1, max: 3 }), steps: fc.array(fc.boolean()) }),
    (t, { most, steps }) => {
      start(t, "", { "max-clients": most });
      t.run`const inside = []`;
      for (const isArriving of steps) {
        const { length } = t.scope.inside;
        if (!isArriving) {
          if (length > 0) t.run`inside.pop().close()`;
        } else if (length < most) {
          t.run`inside.push(server.connect())`;
          t.expect`inside.at(-1).state`.toBe("open", "A client was turned away from a free place.");
        } else {
          t.expect`server.connect().state`.toBe("ended", "A client was let into a full server.");
        }
      }
    },
    { runs: 20, pinned: [{ most: 1, steps: [true, true, false, true, true] }] },
  );
});

task("10.2", "receive", () => {
  example("a zero byte means frames", (t) => {
    startConnection(t);
    t.run`connection.receive(frame("GET k"))`;
    t.expect`connection.parser instanceof FrameParser`.toBe(true, "A zero byte begins a frame.");
    t.expect`connection.parser.next()`.toBe(
      ["GET", "k"],
      "The parser must be fed the whole chunk.",
    );
  });

  for (const text of ["*1\r\n", "PING\r\n", "\r\n", "0", "\u0001"]) {
    example(`${JSON.stringify(text)} means RESP`, (t) => {
      startConnection(t);
      t.run`connection.receive(bytes(${text}))`;
      t.expect`connection.parser instanceof RespParser`.toBe(
        true,
        "Every first byte but zero means RESP, which takes inline commands too.",
      );
    });
  }

  example("only the first byte chooses", (t) => {
    startConnection(t);
    t.run`connection.receive(bytes("*1\r\n$1\r\n"))`;
    t.run`connection.receive(bytes("\0\r\n"))`;
    t.expect`connection.parser.next()`.toBe(["\0"], "A connection keeps its first parser.");
  });

  example("an empty chunk chooses nothing", (t) => {
    startConnection(t);
    t.run`connection.receive(bytes(""))`;
    t.expect`connection.parser === null`.toBe(true, "An empty chunk has no first byte to go by.");
  });

  example("it notes that there is work, and does none", (t) => {
    startConnection(t);
    t.run`server.fakeClock.advance(70)`;
    t.run`connection.receive(bytes("SET k 1\r\n"))`;
    t.expect`server.store.size`.toBe(0, "No command may run before the turn ends.");
    t.expect`connection.isBehind`.toBe(true, "A connection is behind once bytes have come.");
    t.expect`connection.activeAt`.toBe(570, "activeAt must be the monotonic clock's reading.");
  });

  for (const wrap of ["bytes", "frame"]) {
    example(`the parser for ${wrap} keeps the server's limits`, (t) => {
      startConnection(t, { "max-input-bytes": 8 });
      t.run`connection.receive(${raw(wrap)}("PING 12345"))`;
      t.expect`connection.parser.error !== null`.toBe(true, "Give the parser `this.limits`.");
    });
  }

  for (const closing of ["flush", "drop"]) {
    example(`a session that is closing with ${closing} takes no more`, (t) => {
      startConnection(t);
      t.run`connection.session.closing = ${closing}`;
      t.run`connection.receive(bytes("PING\r\n"))`;
      t.expect`connection.parser?.held ?? 0`.toBe(0, "Bytes that will never run must not be kept.");
    });
  }

  property(
    "it does not matter where the bytes are split",
    fc.record({ isFramed: fc.boolean(), cut: fc.nat(9) }),
    (t, { isFramed, cut }) => {
      startConnection(t);
      if (isFramed) t.run`const all = frame("GET k")`;
      else t.run`const all = bytes("GET k\r\n")`;
      t.run`connection.receive(all.subarray(0, ${cut}))`;
      t.run`connection.receive(all.subarray(${cut}))`;
      t.expect`connection.parser.next()`.toBe(["GET", "k"], "A split command must come out whole.");
    },
    { runs: 20, pinned: [0, 1, 4].map((cut) => ({ isFramed: true, cut })) },
  );
});
