import { availableParallelism } from "node:os";
import { COLUMNS, clip, indent } from "../../test/harness/text.ts";
import { type Workbench, withWorkbench } from "../check/workbench.ts";
import { colors, print, showBusy } from "../system/terminal.ts";

/** One claim about the course. `check` gives what is wrong, so nothing means that it holds. */
export interface Proof {
  name: string;
  check(bench: Workbench): string[] | Promise<string[]>;
}

const MOST_WORKBENCHES = 4;

/** Runs the proofs, one on each core. It prints those that fail, and returns the exit code. */
export async function prove(proofs: Proof[]): Promise<number> {
  const waiting = [...proofs];
  let passed = 0;
  let failed = 0;
  const work = async (bench: Workbench): Promise<void> => {
    for (let proof = waiting.shift(); proof !== undefined; proof = waiting.shift()) {
      showBusy(clip(`${passed + failed} of ${proofs.length}  ${proof.name}`, COLUMNS - 1));
      const faults = await Promise.resolve()
        .then(() => proof?.check(bench) ?? [])
        .catch((error: Error) => [error.message]);
      showBusy("");
      if (faults.length === 0) passed++;
      else failed++;
      if (faults.length > 0) print([colors.red(`✗ ${proof.name}`), ...indent(faults, 4), ""]);
    }
  };
  const jobs = Math.min(availableParallelism(), MOST_WORKBENCHES);
  await Promise.all(Array.from({ length: jobs }, () => withWorkbench(work)));
  print([`${passed} passed, ${failed} failed`]);
  return failed === 0 && passed > 0 ? 0 : 1;
}
