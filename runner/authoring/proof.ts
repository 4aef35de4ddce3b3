import { COLUMNS, clip, indent } from "../../test/harness/text.ts";
import { shareOut, type Workbench, withWorkbenches } from "../check/workbench.ts";
import { colors, print, showBusy } from "../system/terminal.ts";

/** One claim about the course. `check` gives what is wrong, so nothing means that it holds. */
export interface Proof {
  name: string;
  check(bench: Workbench): string[] | Promise<string[]>;
}

/** Runs the proofs, one on each core. It prints those that fail, and returns the exit code. */
export async function prove(proofs: Proof[]): Promise<number> {
  let passed = 0;
  let failed = 0;
  const work = async (proof: Proof, bench: Workbench): Promise<void> => {
    showBusy(clip(`${passed + failed} of ${proofs.length}  ${proof.name}`, COLUMNS - 1));
    const faults = await Promise.resolve()
      .then(() => proof.check(bench))
      .catch((error: Error) => [error.message]);
    showBusy("");
    if (faults.length === 0) passed++;
    else failed++;
    if (faults.length > 0) print([colors.red(`✗ ${proof.name}`), ...indent(faults, 4), ""]);
  };
  await withWorkbenches((benches) => shareOut(proofs, benches, work));
  print([`${passed} passed, ${failed} failed`]);
  return failed === 0 && passed > 0 ? 0 : 1;
}
