import { execFile } from "node:child_process";
import { readdirSync } from "node:fs";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { PARTS } from "../../../runner/bench/parts/all.ts";
import { inTemporaryFolder } from "../../../runner/bench/processes.ts";
import { outcomeLines } from "../../../runner/bench/report.ts";
import { inCourse } from "../../../runner/system/paths.ts";

const DEADLINE_MS = 600_000;

test(
  "a quick run measures every part, and leaves nothing behind",
  () =>
    inTemporaryFolder(async (folder) => {
      const args = [inCourse("runner", "kvbook.js"), "bench", "--quick", "--json"];
      const env = { ...process.env, TMPDIR: folder };
      const { stdout, stderr } = await promisify(execFile)(process.execPath, args, {
        env,
        timeout: DEADLINE_MS,
      }).catch((failure) => failure);
      const { quick, machine, parts } = JSON.parse(stdout);

      expect(parts.map(({ name, why }) => why ?? name)).toEqual(PARTS.map(({ name }) => name));
      expect(quick).toBe(true);
      expect(machine).toMatchObject({ node: process.versions.node, redis: expect.any(String) });
      expect(stderr).toContain("table: round 1 of 1, Map");
      expect(readdirSync(folder).filter((name) => name.startsWith("kvbook-"))).toEqual([]);

      const rows = parts.flatMap(({ name, rows }) => rows.map((row) => ({ name, ...row })));
      for (const { ours, peer } of rows)
        expect([typeof ours, typeof peer]).toEqual(["number", "number"]);
      const targets = rows
        .filter(({ target }) => target)
        .map(({ name, target }) => `${name} ${target.bound} ${target.ratio}`);
      expect(targets).toEqual([
        "table at most 1",
        "table at most 1.1",
        "table at most 0.02",
        "table at most 0.5",
        "hash at most 0.6",
        "server at least 0.85",
        "server at least 0.85",
        "server at least 0.6",
        "server at least 0.6",
        "durable at least 0.85",
        "memory at most 0.75",
        "restart at most 1.5",
      ]);
      expect(rows.filter(({ verdict }) => verdict).map(({ name }) => name)).toEqual(["hash"]);
      for (const part of parts) expect(outcomeLines(part).join("\n")).not.toMatch(/NaN|undefined/);
    }),
  DEADLINE_MS,
);
