import type { DurableStore } from "#work/07-aof/durable-store.ts";
import type { LogRecord } from "#work/07-aof/fields.ts";
import type { Figure, Slider } from "../harness/figure.ts";
import type { View } from "../harness/views.ts";
import { change, deleteOf, HEADER, setOf } from "./support/format.ts";
import { source } from "./support/model.ts";
import { heldBy, logView, memoryAndLog, memoryView } from "./support/rig.ts";

/** The third change has two records. It renames a, and must survive whole or not at all. */
const CHANGES: LogRecord[][] = [
  [setOf("a", "1")],
  [setOf("b", "2")],
  [deleteOf("a"), setOf("c", "1")],
  [setOf("b", "3")],
];
const ENDS = CHANGES.map(
  (_, index) => HEADER + change(...CHANGES.slice(0, index + 1).flat()).length,
);

const crashSlider: Slider = {
  title: "Slide the crash along the log",
  label: "The power fails at byte",
  least: HEADER,
  most: ENDS[ENDS.length - 1],
  first: ENDS[2] - 12,
  run(t, crashAt) {
    const views: View[] = [];
    t.watch({ views: () => views });
    const disk = t.run`const disk = new SimulatedDisk()`;
    t.run`let store = openStore(disk, { appendfsync: "no" })`;
    for (const records of CHANGES) t.run`store.commit([${source(...records)}])`;
    const markers = [{ offset: crashAt, text: "crash" }];
    views.push({ ...logView(disk, "the log as it was written"), markers, lostFrom: crashAt });

    t.run`disk.powerCut(${{ keep: crashAt - HEADER }})`;
    const store: DurableStore = t.run`store = openStore(disk)`;
    views.push({ ...logView(disk, "the log after recovery"), markers: [] });
    views.push(memoryView(store, "memory after recovery"));
    return outcome(store, crashAt);
  },
};

/** Says what the store did, whether or not that was right. */
function outcome({ cut, log, keyspace }: DurableStore, crashAt: number): string {
  const whole = ENDS.filter((end) => end <= log.size).length;
  const keys = heldBy(keyspace).size;
  const kept = `Recovery kept ${whole} of the ${ENDS.length} changes, which leaves ${keys} ${keys === 1 ? "key" : "keys"}.`;
  if (cut === null) return `${kept} It found nothing to cut.`;
  const bytes = `${cut.length} ${cut.length === 1 ? "byte" : "bytes"}`;
  const isMidChange = crashAt >= ENDS[1] + change(CHANGES[2][0]).length && crashAt < ENDS[2];
  const why = isMidChange ? " The delete is whole, but its change is not, so it goes too." : "";
  return `${kept} It cut off a torn tail of ${bytes}.${why}`;
}

export default {
  slider: crashSlider,
  stories: [
    {
      title: "Only a sync makes it safe",
      opening: "A new log is only a header. Under the policy pertick, each tick syncs it.",
      steps: [
        ["set a 1", "The record is in the file, but beyond the part that is synced."],
        ["tick", "The tick syncs the log. Now a would survive a power cut."],
        ["set b 2", "Another record, not yet synced."],
        ["set c 3", "And another."],
        [
          "crash 40",
          "The power fails. Memory is gone, and only 40 unsynced bytes reached the disk.",
        ],
        ["open", "Recovery replays the whole records, and cuts off the torn one. c is lost."],
        ["set d 4", "Because of that cut, the next record follows a good one, and can be read."],
      ],
    },
    {
      title: "A deadline outlives the store",
      opening: "A record holds the time at which a key dies, and not the time that it has left.",
      steps: [
        ["set a 1 500", "a dies in 500 ms. Its record holds that moment."],
        ["set b 2 5000", "b has longer."],
        ["sync", "Both records are safe."],
        ["crash", "The power fails."],
        ["advance 1000", "A second passes while the store is down."],
        ["open", "Replay puts both keys back, whatever the time. One of them is dead."],
        ["get a", "It expires when it is asked for, and the log gets a delete that says so."],
      ],
    },
    {
      title: "Damage is not a torn tail",
      opening: "A crash tears only the end of a log. A bad record before a good one is damage.",
      steps: [
        ["set a 1", "One record."],
        ["set b 2", "Two."],
        ["set c 3", "Three."],
        [
          "flip 89",
          "One bit of the middle record flips, and its CRC gives it away. open would refuse.",
        ],
        [
          "repair",
          "Only when told to does it cut there. The cut bytes are kept in a file beside it.",
        ],
      ],
    },
  ],
  caseViews: (scope) => (scope.disk ? memoryAndLog(scope) : []),
} satisfies Figure;
