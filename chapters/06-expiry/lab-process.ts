// One life of a store, for the lab. It sets its keys if it is told to, and prints how many it finds.
import { Keyspace } from "#work/06-expiry/keyspace.ts";

const keys = Array.from({ length: 1000 }, (_, index) => `account:${index}`);
const store = new Keyspace();
if (process.argv[2] === "write") for (const key of keys) store.set(key, "x");
process.stdout.write(`\n${keys.filter((key) => store.has(key)).length}\n`);
