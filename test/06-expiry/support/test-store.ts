import { Keyspace } from "#work/06-expiry/keyspace.ts";
import { budget, fail } from "../../harness/failure.ts";
import { FakeClock } from "../../harness/fake-clock.ts";
import { brief } from "../../harness/literal.ts";
import { seededRandom } from "../../harness/random.ts";
import { Meter, MeteredDict } from "./metered-dict.ts";

/** How long the live keys of `fill` have left. */
const LIVE_MS = 60_000;
/** No case has the time for this many rounds of 1 ms, so a sampler that gets here would never stop. */
const RUNAWAY_ROUNDS = 200;

/** A fake clock that can also move while the learner's code is running. */
export class RestlessClock extends FakeClock {
  /** How far each call of `now` moves the wall clock. */
  msPerNow = 0;
  /** How long a round of `sample` takes, by the monotonic clock. */
  msPerRound = 1;
  /** How far the wall clock jumps during each round. */
  jumpPerRound = 0;

  override now(): number {
    const reading = this.wall;
    this.wall += this.msPerNow;
    return reading;
  }
}

export type TestStore = Keyspace & {
  clock: RestlessClock;
  values: MeteredDict<string>;
  deadlines: MeteredDict<number>;
};

const meters = new WeakMap<Keyspace, Meter>();

export function meterOf(store: Keyspace): Meter {
  return meters.get(store) as Meter;
}

/** The learner's keyspace, on the learner's `Dict`, with a fake clock that reads 1000000. */
export function newStore(): TestStore {
  const meter = new Meter();
  let expiries = 0;
  const store = new Keyspace({
    clock: new RestlessClock(),
    random: seededRandom(6),
    tables: {
      values: () => new MeteredDict("values", meter),
      deadlines: () => new MeteredDict("deadlines", meter),
    },
    onExpire(key) {
      meter.reported.push(key);
      if (store.values.peek(key) !== undefined || store.deadlines.peek(key) !== undefined) {
        fail("onExpire must be called after the key has gone.", `${brief(key)} was still held`);
      }
      if (store.expiredKeys < ++expiries) {
        const detail = `expected ${expiries} expired inside onExpire, got ${brief(store.expiredKeys)}`;
        fail("A key must be counted in expiredKeys before onExpire is called.", detail);
      }
    },
  }) as TestStore;
  meters.set(store, meter);
  meterRounds(store, meter);
  return store;
}

/** Time passes for each round, so it does not matter how often a sampler reads the clock. */
function meterRounds(store: TestStore, meter: Meter): void {
  const { clock, randomKeys } = store;
  store.randomKeys = (wanted) => {
    const headline = "sample goes on and on. It must stop when clock.monotonic() says time is up.";
    budget(headline, "rounds", meter.rounds.length, RUNAWAY_ROUNDS / Math.min(1, clock.msPerRound));
    clock.elapsed += clock.msPerRound;
    clock.wall += clock.jumpPerRound;
    const keys = randomKeys.call(store, wanted);
    const dead = keys.filter((key) => (store.deadlines.peek(key) as number) <= clock.wall);
    meter.rounds.push({ wanted, keys: [...keys], dead });
    return keys;
  };
}

/** How many keys to add that are dead, that die in a minute, and that have no deadline. */
export interface Crowd {
  dead?: number;
  live?: number;
  plain?: number;
}

/** The keys of a crowd, such as dead0 and live7, each with its deadline. */
export function crowdAt(now: number, crowd: Crowd): [key: string, deadline: number | null][] {
  const deadlines = { dead: now - 1, live: now + LIVE_MS, plain: null };
  return (["dead", "live", "plain"] as const).flatMap((kind) =>
    Array.from({ length: crowd[kind] ?? 0 }, (_, index): [string, number | null] => [
      kind + index,
      deadlines[kind],
    ]),
  );
}

export function fill(store: TestStore, crowd: Crowd): void {
  for (const [key, deadline] of crowdAt(store.clock.wall, crowd)) store.put(key, "x", deadline);
}

/** Rehashes one of a store's tables into this many buckets, whatever its load. */
export function resizeTo<V>({ table }: MeteredDict<V>, buckets: number): void {
  while (table.old !== null) table.rehashStep();
  table.startRehash(buckets);
  while (table.old !== null) table.rehashStep();
}

/** The values that one scan step visits. */
export function valuesAt(store: TestStore, cursor: number): string[] {
  const values: string[] = [];
  store.scan(cursor, (_, value) => values.push(value));
  return values;
}

/** What the steps of this chapter can name. */
export const STORE_IMPORTS = { newStore, fill, resizeTo, valuesAt };
