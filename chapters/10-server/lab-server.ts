// The server in a process of its own, so that it does not share a thread with the lab's clients.
import { DEFAULT_CONFIG } from "#work/10-server/config.ts";
import { startServer } from "#work/10-server/listen.ts";

const { port } = await startServer({ ...DEFAULT_CONFIG, port: 0, dir: process.argv[2] });
process.on("disconnect", () => process.exit());
process.send?.(port);
