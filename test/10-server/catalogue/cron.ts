import { editing, type Mistake, mistake } from "../../harness/catalogue.ts";

const cron = editing("cron.ts");

export default [
  mistake(
    "10.7",
    "never drops a closed client",
    cron.swap("connection.isReady", "connection.isReady || connection.isClosed"),
  ),
  mistake(
    "10.7",
    "lets the store's error out",
    cron.swap('server.warn("The housework failed", thrown);', "throw thrown;"),
  ),
  mistake("10.7", "takes a timeout of 0 for at once", cron.swap("timeoutMs > 0 &&", "")),
  mistake("10.7", "takes seconds for milliseconds", cron.swap('timeout"] * 1000', 'timeout"]')),
  mistake(
    "10.7",
    "rounds the budget down",
    cron.swap("(1000 / config.hz) * EXPIRY_SHARE", "Math.floor((1000 / config.hz) * EXPIRY_SHARE)"),
  ),
  mistake(
    "10.7",
    "skips the housework while a client is ready",
    cron.swap("try {", "if ([...server.connections].some((each) => each.isReady)) return; try {"),
  ),
  mistake(
    "10.7",
    "looks for stalls only when there is no timeout",
    cron.swap("else if (connection.isPaused", "else if (timeoutMs === 0 && connection.isPaused"),
  ),
  mistake(
    "10.7",
    "stops at the first client that is not quiet",
    cron.swap(
      "if (timeoutMs > 0 &&",
      "if (quietMs < Math.min(STALL_MS, timeoutMs || STALL_MS)) break; if (timeoutMs > 0 &&",
    ),
  ),
  mistake(
    "10.7",
    "keeps the timeout in 32 bits",
    cron.swap('config["client-timeout"] * 1000', '(config["client-timeout"] * 1000) | 0'),
  ),
  mistake(
    "10.7",
    "looks at only the first thousand clients",
    cron.swap("of connections)", "of [...connections].slice(0, 1000))"),
  ),
] satisfies Mistake[];
