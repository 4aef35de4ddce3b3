import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { arch, availableParallelism, cpus, loadavg, totalmem, type } from "node:os";

export interface Machine {
  processor: string;
  cores: number;
  memoryGiB: number;
  system: string;
  node: string;
  v8: string;
  redis?: string;
  /** The load average as the run began. Windows has none, and gives 0. */
  load: number;
}

export function thisMachine(): Machine {
  return {
    processor: cpus()[0]?.model.trim() ?? "an unknown processor",
    cores: availableParallelism(),
    memoryGiB: Math.round(totalmem() / 2 ** 30),
    system: `${type()} ${arch()}`,
    node: process.versions.node,
    v8: process.versions.v8,
    redis: programVersion("redis-server"),
    load: Number(loadavg()[0].toFixed(1)),
  };
}

export function machineText(machine: Machine): string {
  const { processor, cores, memoryGiB, system, node, v8, redis, load } = machine;
  return (
    `${cores} × ${processor}, ${memoryGiB} GiB, ${system}, load ${load} at the start. ` +
    `Node ${node} (V8 ${v8})${redis === undefined ? "" : `, Redis ${redis}`}.`
  );
}

function programVersion(program: string): string | undefined {
  const { stdout } = spawnSync(program, ["--version"], { encoding: "utf8", timeout: 10_000 });
  return /\d+\.\d+\.\d+/.exec(stdout ?? "")?.[0];
}

export function packageVersion(name: string): string | undefined {
  try {
    return createRequire(import.meta.url)(`${name}/package.json`).version;
  } catch {
    return undefined;
  }
}

/** An obstacle for a part that runs these programs. */
export function needing(...programs: string[]): () => string | undefined {
  return () => {
    const missing = programs.find((program) => programVersion(program) === undefined);
    return missing && `${missing} is not installed, or is not on the PATH.`;
  };
}
