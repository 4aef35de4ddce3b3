import { raw } from "../../harness/steps.ts";
import type { Suite } from "../../harness/suite.ts";
import { ModelledStore } from "./commands.ts";

/**
 * Examples in which `onExpire` does work of its own. `call` is source that meets all of a store's
 * keys. A single scan step does that only if they are in one bucket.
 */
export function survivesOnExpire(
  { example }: Pick<Suite, "example">,
  call: (store: string) => string,
  { inOneBucket = false } = {},
): void {
  example(`${call("store")} spares a key that onExpire has saved`, (t) => {
    const store = new ModelledStore(t);
    store.fill({ dead: 8 });
    if (inOneBucket) t.run`resizeTo(store.values, 1)`;
    t.run`store.onExpire = () => {
      for (let n = 0; n < 8; n++) store.putDeadline("dead" + n, null);
    }`;
    t.run`${raw(call("store"))}`;
    t.expect`store.size`.toBe(
      7,
      "The first onExpire took the other keys' deadlines away, so they must stay. Let expireIfDead judge each key when its turn comes.",
    );
  });

  example(`${call("store")} is not upset by the same call on another store`, (t) => {
    t.run`const other = newStore()`;
    new ModelledStore(t).fill({ dead: 8 });
    if (inOneBucket) t.run`resizeTo(store.values, 1)`;
    t.run`store.onExpire = () => ${raw(call("other"))}`;
    t.run`${raw(call("store"))}`;
    t.expect`store.size`.toBe(
      0,
      "A call lost its keys when onExpire used another store. Keep them in a local variable.",
    );
  });
}
