import fc from "fast-check";
import { Directory } from "#work/05-progressive-rehash/directory.ts";
import { IntrusiveTable } from "#work/05-progressive-rehash/intrusive-table.ts";
import { walkChain } from "../harness/chains.ts";
import { budget, fail } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { brief } from "../harness/literal.ts";
import { steadyHash } from "../harness/random.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { countReads } from "./support/cost-limits.ts";
import { checkDirectory, directoryViews } from "./support/directory-rig.ts";
import { compareNodes, expectNode, LARGE_SIZE } from "./support/hand-built-table.ts";
import { lengthOf, named, node, numberIn, TestNode } from "./support/nodes.ts";
import { checkedNodes, tableView } from "./support/rig.ts";

const { task, example, large, property } = suite({
  ...{ IntrusiveTable, Directory },
  ...{ node, named, lengthOf, steadyHash },
});

/** An intrusive table beside the set of keys that it should hold. */
function modelled(t, bucketCount) {
  const table = t.run`const table = new IntrusiveTable(${bucketCount})`;
  const model = new Set();
  t.watch({
    check: () => checkedNodes({ table }, { compare: (found) => compareNodes(found, model) }),
    views: () => [tableView("table", table)],
  });
  const chainOf = (key) => walkChain(table.buckets[numberIn(key) & (bucketCount - 1)]).nodes;

  /** One bucket, the nodes of its chain, and the node that is being added. */
  function inOneChain(verb, key, work) {
    const limit = chainOf(key).length + 2;
    const looks = countReads(t, [table], work);
    budget(`${verb} must look at one chain only.`, "buckets and nodes looked at", looks, limit);
  }

  function lookup(key) {
    const chain = chainOf(key);
    const at = chain.findIndex((other) => other.key === key);
    const expected = at === -1 ? null : (chain[at - 1] ?? numberIn(key) & (bucketCount - 1));
    inOneChain("lookup", key, () => {
      const link = t.run`table.lookup(${numberIn(key)}, named(${key}))`;
      if (link === expected) return;
      const headline =
        at === -1
          ? "lookup must give null if no node matches."
          : "lookup must give the link that points at the node: its bucket's index, or the node before it.";
      fail(headline, `expected ${linkText(expected)}, got ${linkText(link)}`);
    });
  }

  function insert(key) {
    if (model.has(key)) return;
    model.add(key);
    inOneChain("insert", key, () => t.run`table.insert(node(${key}))`);
  }

  function detach(key) {
    if (!model.delete(key)) return;
    inOneChain("detach", key, () => {
      const detached = t.run`table.detach(table.lookup(${numberIn(key)}, named(${key})))`;
      expectNode(detached, key, "detach must return the node that it took out.");
    });
  }

  return { model, insert, lookup, detach };
}

function linkText(link) {
  return link instanceof TestNode ? `node ${link.key}` : brief(link, 40);
}

const each = (verb, keys) => keys.map((key) => [verb, key]);

task("5.1", "insert, lookup and detach", () => {
  example("a node goes in, is found through its bucket, and comes out", (t) => {
    const table = modelled(t, 4);
    table.insert("a1");
    table.lookup("a1");
    table.lookup("a2");
    table.detach("a1");
  });

  example("insert ignores what the node's next held before", (t) => {
    modelled(t, 4).model.add("a1");
    t.run`table.insert(node("a1", node("stale1")))`;
  });

  const keys = ["a0", "b0", "a4", "a8", "a1", "b1", "a5", "a2", "a-1", "a4294967295"];
  const chain = ["a0", "b0", "a4"];
  property(
    "any sequence keeps the caller's nodes, and looks at one chain each time",
    fc.record({
      buckets: oneOf([4, 1, 16]),
      steps: fc.array(fc.tuple(oneOf(["insert", "insert", "lookup", "detach"]), oneOf(keys)), {
        maxLength: 24,
        size: "max",
      }),
    }),
    (t, { buckets, steps }) => {
      const table = modelled(t, buckets);
      for (const [verb, key] of steps) table[verb](key);
    },
    {
      runs: 40,
      pinned: [
        ...chain.map((key) => ({
          buckets: 4,
          steps: [...each("insert", chain), ...each("lookup", keys), ["detach", key]],
        })),
        ...[4, 16].map((buckets) => ({
          buckets,
          steps: ["insert", "lookup", "detach"].flatMap((verb) => each(verb, keys)),
        })),
      ],
    },
  );

  example("a link stays good while other lookups are made", (t) => {
    const table = modelled(t, 4);
    for (const key of ["a0", "b0", "a4", "a1", "b1"]) table.insert(key);
    t.run`const link = table.lookup(0, named("b0"))`;
    for (const key of ["a1", "b1"]) table.lookup(key);
    table.model.delete("b0");
    expectNode(t.run`table.detach(link)`, "b0", "detach must take out what its link points at.");
  });

  example("matches may make a lookup of its own", (t) => {
    const table = modelled(t, 4);
    for (const key of ["a0", "b0", "c0", "a1"]) table.insert(key);
    t.run`const matches = (it) => table.lookup(1, named("a1")) !== null && it.key === "b0"`;
    const link = t.run`const link = table.lookup(0, matches)`;
    const found = link === null ? null : t.run`table.follow(link)`;
    expectNode(found, "b0", "A lookup inside `matches` must not disturb the one that called it.");
  });

  const LONG_CHAIN = 1000;
  large("a table may have many buckets, and a chain many nodes", (t) => {
    t.run`const table = new IntrusiveTable(${LARGE_SIZE})`;
    t.run`const last = ${LARGE_SIZE - 1}`;
    t.run`for (let i = 0; i < last; i++) table.insert({ hash: i, next: null })`;
    t.run`for (let id = 0; id < ${LONG_CHAIN}; id++) table.insert({ hash: last, next: null, id })`;
    t.expect`table.count`.toBe(LARGE_SIZE - 1 + LONG_CHAIN, "count must be the number of nodes.");
    t.expect`table.buckets.indexOf(null)`.toBe(-1, "Each node goes in the bucket for its hash.");
    for (const id of [0, LONG_CHAIN - 1, LONG_CHAIN / 2]) {
      const link = t.run`const link${raw(String(id))} = table.lookup(last, (it) => it.id === ${id})`;
      if (link === null) fail("lookup must search the whole chain, however long.", "got null");
      const headline = "detach must return the node that it took out.";
      t.expect`table.detach(link${raw(String(id))}).id`.toBe(id, headline);
    }
  });
});

/** A directory beside a `Map` from names to emails. By default, texts of one length collide. */
function directory(t, hash = "lengthOf") {
  const users = t.run`const users = new Directory({ hash: ${raw(hash)} })`;
  const model = new Map();
  t.watch({ check: () => checkDirectory(users, model), views: () => directoryViews(users) });

  function inTwoChains(verb, work) {
    const looks = countReads(t, [users.names, users.emails], work);
    budget(`${verb} must look at one chain in each table.`, "buckets looked at", looks, 2);
  }

  return {
    add(name, email) {
      const isFree = !model.has(name) && ![...model.values()].includes(email);
      if (isFree) model.set(name, email);
      const headline = "add must return true, or false if the name or the email is taken.";
      inTwoChains("add", () => t.expect`users.add(${name}, ${email})`.toBe(isFree, headline));
    },
    remove(name) {
      const wasThere = model.delete(name);
      const headline = "remove must say whether there was such a user.";
      inTwoChains("remove", () => t.expect`users.remove(${name})`.toBe(wasThere, headline));
    },
  };
}

task("5.2", "add and remove", () => {
  example("both indexes lead to one record", (t) => {
    directory(t).add("al", "a@x");
    t.expect`users.byName("al") === users.byEmail("a@x")`.toBe(true, "There must be one User.");
  });

  example("a name or an email that is taken changes nothing", (t) => {
    const users = directory(t);
    users.add("al", "a@x");
    users.add("al", "b@x");
    users.add("bo", "a@x");
  });

  example("an email is not a name, even under the same hash", (t) => {
    t.run`const users = new Directory({ hash: () => 1 })`;
    t.run`users.add("al", "a@x")`;
    t.expect`users.remove("a@x")`.toBe(false, "remove takes a name, and nobody has this name.");
  });

  const names = ["al", "bo", "cy", "dora", "a@x", "Al", "", "me", "toString"];
  const emails = ["a@x", "b@x", "c@x", "dd@x", "al", "A@x", "al ", "me", ""];
  const hashes = ["lengthOf", "steadyHash"];
  const everyone = names.map((name, index) => ["add", name, emails[index]]);
  const step = fc.tuple(oneOf(["add", "add", "remove"]), oneOf(names), oneOf(emails));
  property(
    "any sequence keeps the two tables in step",
    fc.record({ hash: oneOf(hashes), steps: fc.array(step, { maxLength: 16, size: "max" }) }),
    (t, { hash, steps }) => {
      const users = directory(t, hash);
      for (const [verb, name, email] of steps) users[verb](name, email);
    },
    {
      runs: 25,
      pinned: everyone.flatMap((add) => {
        const remove = add.with(0, "remove");
        const steps = [remove, ...everyone, add, remove, remove, add];
        return hashes.map((hash) => ({ hash, steps }));
      }),
    },
  );

  example("two directories have nothing in common", (t) => {
    const users = directory(t);
    t.run`new Directory({ hash: lengthOf }).add("al", "a@x")`;
    users.remove("al");
    users.add("al", "a@x");
  });
});
