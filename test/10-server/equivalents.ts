import type { Equivalent } from "../harness/catalogue.ts";

export default [
  {
    in: "throttle",
    from: "shouldPause === this.isPaused",
    to: "false",
    why: "Pausing a paused socket, or resuming a flowing one, changes nothing.",
  },
  {
    in: "keepHouse",
    from: '"The housework failed"',
    to: '""',
    why: "The lesson leaves these words to the learner. The error itself is still reported.",
  },
  {
    in: "accept",
    from: "() => socket.destroy()",
    to: "() => undefined",
    why: "Node destroys a socket that has had an error. It is enough that something listens.",
  },
] satisfies Equivalent[];
