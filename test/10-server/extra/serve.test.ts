import { exec } from "node:child_process";
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from "node:fs";
import { Server } from "node:net";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, describe, expect, test, vi } from "vitest";
import { RewritingStore } from "#work/08-rewrite/rewriting-store.ts";
import { Link } from "#work/10-server/client-link.ts";
import { KEYS } from "#work/10-server/config-file-keys.ts";
import * as main from "#work/10-server/main.ts";
import * as repair from "#work/10-server/repair.ts";
import {
  cleanUp,
  HOST,
  KVBOOK,
  newFolder,
  ROOT,
  run,
  serve,
  serveCommand,
} from "./server-process.ts";

const isWindows = process.platform === "win32";
const refusal = (code, stderr) => ({ code, stdout: "", stderr });

/** A log of the keys a, b and c, in which the record of b is damaged. */
function damagedLog(dir, { save }) {
  const path = join(dir, "appendonly.aof");
  const store = RewritingStore.open(path);
  const offset = store.set("a", "1").log.size;
  store.set("b", "2").set("c", "3").close({ save });
  const bytes = readFileSync(path);
  bytes[offset] ^= 1;
  writeFileSync(path, bytes);
  return { path, offset, bytes };
}

afterAll(cleanUp);

describe.concurrent("kvbook serve", () => {
  test("--help lists every key, and misuse is one line", async () => {
    const help = await run([...KVBOOK, "serve", "--help"]);
    expect(help.code).toBe(0);
    for (const key of KEYS) expect(help.stdout).toContain(`  --${key} `);
    expect(await run(serveCommand(newFolder(), "--prot", "1"))).toEqual(
      refusal(2, "error: unknown flag --prot; --help lists the flags\n"),
    );
  });

  test("a flag that npm kept for itself is not ignored", async () => {
    const asNpm = 'process.env.npm_lifecycle_event="serve";process.env.npm_config_aof_enabled="no"';
    const [node, ...args] = serveCommand(newFolder());
    expect(await run([node, "--import", `data:text/javascript,${asNpm}`, ...args])).toEqual(
      refusal(2, expect.stringMatching(/^error: npm kept --aof-enabled .*\n$/)),
    );
  });

  test("a port or a folder in use is one line, and the first server goes on", async () => {
    const [dir, other] = [newFolder(), newFolder()];
    const first = await serve(serveCommand(dir));
    expect(first.pid).toBe(first.child.pid);
    expect(await run(serveCommand(other, "--port", `${first.port}`))).toEqual(
      refusal(
        1,
        `Port ${first.port} on ${HOST} is in use. Stop what has it, or choose another --port.\n`,
      ),
    );
    expect(readdirSync(other)).toEqual(["appendonly.aof"]);
    expect(await run(serveCommand(dir))).toEqual(
      refusal(1, `${dir} is in use by process ${first.pid}. Stop it, or choose another --dir.\n`),
    );
    expect(() => repair.run(join(dir, "appendonly.aof"))).toThrow(`in use by process ${first.pid}`);
    const shutdown = await run([...KVBOOK, "client", "--port", `${first.port}`, "shutdown"]);
    expect([shutdown.code, (await first.ended).code]).toEqual([0, 0]);
  });

  // On Windows, a signal from another process cannot be handled: it kills.
  test.each([
    [isWindows ? "SHUTDOWN" : "SIGINT", "--aof-enabled", "appendonly.aof.snapshot"],
    [isWindows ? "SHUTDOWN" : "SIGTERM", "--appendfsync", "appendonly.aof"],
  ])("%s stops it cleanly under %s no", async (signal, flag, file) => {
    const dir = newFolder();
    const server = await serve(serveCommand(dir, flag, "no"));
    await (await Link.open(HOST, server.port)).ask(["set", "kept", "yes"]);
    if (isWindows) await run([...KVBOOK, "client", "--port", `${server.port}`, "shutdown"]);
    expect(await (isWindows ? server.ended : server.stop(signal))).toMatchObject({
      code: 0,
      stderr: "",
    });
    expect(readdirSync(dir)).toEqual([file]);
    const store = RewritingStore.open(join(dir, "appendonly.aof"));
    expect([...store]).toEqual([["kept", "yes"]]);
    store.close();
  });

  test("a damaged log stops the start, and the repair command works when pasted", async () => {
    const dir = join(newFolder(), "Zoë's $data (old)");
    mkdirSync(dir);
    const { path, offset, bytes } = damagedLog(dir, { save: false });
    const { code, stderr } = await run(serveCommand(dir));
    expect(code).toBe(1);
    expect(stderr).toContain(`${path} is damaged at byte ${offset},`);
    expect(readFileSync(path)).toEqual(bytes);

    const pasted = stderr.trim().split("\n").at(-1);
    expect(pasted).toContain("npm run repair -- --solutions ");
    const { stdout } = await promisify(exec)(pasted, { cwd: ROOT });
    expect(stdout).toContain(`kept in ${path}.cut-1`);
    expect(Buffer.concat([readFileSync(path), readFileSync(`${path}.cut-1`)])).toEqual(bytes);

    // A torn tail needs no repair. It is cut, and that is reported.
    appendFileSync(path, "torn");
    const server = await serve(serveCommand(dir));
    expect(await (await Link.open(HOST, server.port)).ask(["keys", "*"])).toEqual(["a"]);
    expect((await server.stop()).stderr).toBe(
      `Cut 4 bytes off the log at byte ${offset}. They are in ${path}.cut-2\n`,
    );
  });
});

test("an address that is not loopback is refused before anything is opened", async () => {
  // If the check were lost, this would still keep the test from listening there.
  const listen = vi.spyOn(Server.prototype, "listen").mockImplementation(() => {
    throw new Error("It tried to listen");
  });
  const dir = join(newFolder(), "data");
  for (const address of ["0.0.0.0", "::", "192.0.2.1"]) {
    const launch = { words: ["--bind", address, "--dir", dir], cwd: dir, home: dir };
    await expect(main.run(main.parse(launch), launch)).rejects.toThrow(
      /^\S+ is not a loopback address.*"protected-mode no"\.$/,
    );
  }
  expect(listen).not.toHaveBeenCalled();
  expect(existsSync(dir)).toBe(false);

  const launch = { words: ["--bind", "192.0.2.1", "--protected-mode", "no"], cwd: dir, home: dir };
  await expect(main.run(main.parse(launch), launch)).rejects.toThrow("It tried to listen");
  listen.mockRestore();
});

test("repair falls back on a newer snapshot, leaves a sound log alone, and makes none", () => {
  const print = vi.spyOn(console, "log").mockImplementation(() => {});
  const dir = newFolder();
  const launch = { words: ["."], cwd: dir, home: dir };
  expect(() => repair.parse(launch)).toThrow("there is no log at");

  const { path, bytes } = damagedLog(dir, { save: true });
  expect(repair.run(repair.parse(launch))).toBe(0);
  const pieces = [path, `${path}.cut-2`, `${path}.cut-1`].map((file) => readFileSync(file));
  expect(Buffer.concat(pieces)).toEqual(bytes);
  const store = RewritingStore.open(path);
  expect(Object.fromEntries(store)).toEqual({ a: "1", b: "2", c: "3" });
  store.set("d", "4").close();

  const sound = readFileSync(path);
  expect(repair.run(path)).toBe(0);
  expect(print).toHaveBeenLastCalledWith(`${path} is not damaged. Nothing was changed.`);
  expect(readFileSync(path)).toEqual(sound);
  print.mockRestore();
});
