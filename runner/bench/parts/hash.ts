// All three hash the same Uint8Array under a key that was prepared once. siphash24 is given an
// output to reuse and `noAssert`. A checksum of every result must be the same for all three.
import type { HashJob, HashResult } from "../hash-worker.ts";
import { packageVersion } from "../machine.ts";
import { alternate, type Part } from "../part.ts";
import { inWorker } from "../processes.ts";
import { comparing, numberText, TARGETS } from "../row.ts";

const PEERS = ["siphash", "siphash24"] as const;
const BYTES = 16;

export const hash: Part = {
  name: "hash",
  title: "SipHash-2-4 against npm",
  rounds: 5,
  obstacle() {
    const missing = PEERS.find((name) => packageVersion(name) === undefined);
    return missing && `The package ${missing} is not installed. Run: npm install --include=dev`;
  },
  async measure(run) {
    const hashes = run.quick ? 300_000 : 2_000_000;
    const samples = await alternate(run, ["SipHasher", ...PEERS], (side) =>
      inWorker<HashResult>("hash-worker.ts", { side, bytes: BYTES, hashes } satisfies HashJob),
    );
    const all = Object.values(samples).flat();
    if (all.some(({ checksum }) => checksum !== all[0].checksum)) {
      throw new Error("SipHasher, siphash and siphash24 do not all give the same hashes.");
    }
    // The target is against the faster peer.
    const [faster, slower] = PEERS.map((name) => {
      const row = comparing(run, samples.SipHasher, samples[name]);
      const plain = row(`against ${name}`, "ns", (it) => it.hashNs);
      return { plain, judged: row(plain.label, "ns", (it) => it.hashNs, TARGETS.hash) };
    }).sort((left, right) => left.plain.peer - right.plain.peer);
    return {
      setting: `${numberText(hashes)} different messages of ${BYTES} bytes.`,
      against: "npm",
      rows: [faster.judged, slower.plain],
      notes: [
        `${PEERS.map((name) => `${name} ${packageVersion(name)}`).join(" and ")} gave the same ` +
          "hashes as ours.",
      ],
    };
  },
};
