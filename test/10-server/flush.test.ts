import { suite } from "../harness/suite.ts";
import { changesOnly, look } from "./support/checks.ts";
import { run, startConnection, TOOLS } from "./support/rig.ts";

const { task, example, large } = suite(TOOLS);

const ACTIVE = "Every write sets activeAt to `clock.monotonic()`, whatever it gives.";

task("10.4", "flush", () => {
  example("a batch's replies leave in one write", (t) => {
    startConnection(t);
    run(t, "PING\r\nPING\r\n");
    t.run`server.fakeClock.elapsed = 4320000000.5`;
    changesOnly(t, "This flush", ["replies.size", "activeAt", "isBlocked", "socket.state"], () => {
      t.run`connection.flush()`;
    });
    look(t)`connection.socket.writes`.toBe(["+PONG\r\n+PONG\r\n"], "Send it all in one write.");
    look(t)`connection.isBlocked`.toBe(false, "A write that gives true blocks nothing.");
    look(t)`connection.activeAt`.toBe(4_320_000_000.5, ACTIVE);
    look(t)`connection.socket.state`.toBe("open", "Only a session that is closing is closed.");
  });

  example("with nothing to say, it says nothing", (t) => {
    startConnection(t);
    t.run`server.fakeClock.elapsed = 7000`;
    changesOnly(t, "With no replies held, flush", [], () => {
      t.run`connection.flush()`;
      look(t)`connection.socket.writes`.toBe([], "With no replies held, there must be no write.");
    });
  });

  example("a write that gives false blocks the connection", (t) => {
    startConnection(t);
    t.run`connection.socket.stopReading()`;
    run(t, "PING\r\n");
    for (let flushes = 0; flushes < 2; flushes++) {
      t.run`connection.flush()`;
      look(t)`connection.isBlocked`.toBe(true, 'A write that gives false blocks until "drain".');
    }
    t.run`connection.socket.startReading()`;
    t.expect`connection.socket.read()`.toBe(
      "+PONG\r\n",
      "Even with a false, the bytes were taken.",
    );
  });

  example("QUIT is answered, and then the socket ends", (t) => {
    startConnection(t);
    t.run`connection.socket.stopReading()`;
    run(t, "QUIT\r\nPING\r\n");
    t.run`connection.flush()`;
    t.run`connection.socket.startReading()`;
    t.expect`connection.socket.read()`.toBe(
      "+OK\r\n",
      "A slow reader must get its last reply too. Write it and end the socket, but do not destroy it.",
    );
    look(t)`connection.socket.state`.toBe("ended", 'Closing with "flush" ends the socket.');
    look(t)`connection.isClosed`.toBe(true, "Once its socket is ended, a connection is closed.");
  });

  example("a session can close with nothing held", (t) => {
    startConnection(t);
    t.run`connection.session.closing = "flush"`;
    t.run`connection.flush()`;
    look(t)`connection.socket.state`.toBe("ended", "It must end even with nothing to send.");
    look(t)`connection.isClosed`.toBe(true, "Once its socket is ended, a connection is closed.");
    t.run`connection.replies.add("late")`;
    t.run`connection.flush()`;
  });

  example("a web page's request gets no answer", (t) => {
    startConnection(t);
    run(t, "PING\r\nHost: example.com\r\n");
    t.run`connection.flush()`;
    look(t)`connection.socket.writes`.toBe([], 'Closing with "drop" sends nothing.');
    look(t)`[connection.socket.state, connection.isClosed]`.toBe(
      ["destroyed", true],
      'Closing with "drop" must call `drop`.',
    );
  });

  for (const isReading of [true, false]) {
    for (const wasBlocked of [false, true]) {
      for (const closing of [null, "flush"]) {
        example(`reading ${isReading}, blocked ${wasBlocked}, closing ${closing}`, (t) => {
          startConnection(t);
          if (!isReading) t.run`connection.socket.stopReading()`;
          if (wasBlocked) t.run`connection.isBlocked = true`;
          if (closing !== null) t.run`connection.session.closing = ${closing}`;
          t.run`connection.replies.add(1)`;
          t.run`server.fakeClock.elapsed = 7000`;
          t.run`connection.flush()`;
          look(t)`connection.socket.writes`.toBe(
            [":1\r\n"],
            "Replies that are held must be sent, even if the connection is blocked or closing.",
          );
          look(t)`connection.isBlocked`.toBe(
            !isReading,
            "After a write, isBlocked must say whether that write gave false.",
          );
          look(t)`connection.activeAt`.toBe(7000, ACTIVE);
          look(t)`connection.socket.state`.toBe(
            closing === null ? "open" : "ended",
            'End the socket if, and only if, the session is closing with "flush".',
          );
        });
      }
    }
  }

  example("a blocked session can close with nothing held", (t) => {
    startConnection(t);
    t.run`connection.isBlocked = true`;
    t.run`connection.session.closing = "flush"`;
    t.run`connection.flush()`;
    look(t)`connection.socket.state`.toBe("ended", "It must end even while it is blocked.");
  });

  example("a half-closed client is not closed until its session is", (t) => {
    startConnection(t, { "max-output-bytes": 7 });
    t.run`connection.receive(bytes("PING\r\nPING\r\n"))`;
    t.run`connection.endOfInput()`;
    t.run`connection.runBatch()`;
    changesOnly(t, "A half-closed client is still owed replies, so flush", ["replies.size"], () => {
      t.run`connection.flush()`;
    });
  });

  example("replies are bytes, and need not be text", (t) => {
    startConnection(t);
    run(t, 'ECHO "\\xff"\r\n');
    t.run`connection.flush()`;
    look(t)`connection.socket.lastWrite?.toString("latin1")`.toBe(
      "$1\r\nÿ\r\n",
      "Write the bytes that `replies.take()` gives, as they are. They need not be text.",
    );
  });

  example("a slow reader's replies stay its own", (t) => {
    startConnection(t);
    t.run`const other = server.newConnection()`;
    t.run`connection.socket.stopReading()`;
    t.run`connection.replies.add(1), connection.flush()`;
    t.run`other.replies.add(2), other.flush()`;
    t.run`connection.replies.add(3), connection.flush()`;
    t.run`connection.socket.startReading()`;
    t.expect`connection.socket.read()`.toBe(
      ":1\r\n:3\r\n",
      "A socket keeps the buffer that you write until it is sent, so never use one again.",
    );
  });

  for (const isBlocked of [false, true]) {
    example(`a session can be dropped with nothing held, blocked ${isBlocked}`, (t) => {
      startConnection(t);
      if (isBlocked) t.run`connection.isBlocked = true`;
      t.run`connection.session.closing = "drop"`;
      t.run`connection.flush()`;
      look(t)`connection.socket.state`.toBe("destroyed", 'Closing with "drop" must call `drop`.');
    });
  }

  for (const closing of [null, "flush", "drop"]) {
    example(`a closed connection is left alone, closing ${closing}`, (t) => {
      startConnection(t);
      t.run`connection.replies.add(1)`;
      t.run`connection.isClosed = true`;
      if (closing !== null) t.run`connection.session.closing = ${closing}`;
      changesOnly(t, "If isClosed, flush does nothing. It", [], () => t.run`connection.flush()`);
    });
  }

  example("a client that has vanished gets no write", (t) => {
    startConnection(t);
    run(t, "PING\r\n");
    t.run`connection.socket.reset()`;
    t.run`connection.flush()`;
    look(t)`connection.socket.writes`.toBe([], "A closed connection must be left alone.");
  });

  large("a reply of megabytes", (t) => {
    startConnection(t);
    t.run`connection.replies.add("v".repeat(3000000))`;
    t.run`connection.flush()`;
    look(t)`connection.socket.writes.map((text) => text.length)`.toBe(
      [3_000_012],
      "Send it all in one write, however much it is.",
    );
    look(t)`connection.isBlocked`.toBe(false, "A write that gives true blocks nothing.");
  });
});
