import fc from "fast-check";
import { Directory } from "#work/05-progressive-rehash/directory.ts";
import { IntrusiveTable } from "#work/05-progressive-rehash/intrusive-table.ts";
import { walkChain } from "../harness/chains.ts";
import { budget, fail } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { brief } from "../harness/literal.ts";
import { suite } from "../harness/suite.ts";
import { countReads } from "./support/cost-limits.ts";
import { checkDirectory, directoryViews } from "./support/directory-rig.ts";
import { compareNodes, expectNode } from "./support/hand-built-table.ts";
import { lengthOf, named, node, numberIn, TestNode } from "./support/nodes.ts";
import { checkedNodes, tableView } from "./support/rig.ts";

const { task, example, property } = suite({ IntrusiveTable, Directory, node, named, lengthOf });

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
});

/** A directory beside a `Map` from names to emails. Texts of one length have one hash. */
function directory(t) {
  const users = t.run`const users = new Directory({ hash: lengthOf })`;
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

  const names = ["al", "bo", "cy", "dora", "a@x"];
  const emails = ["a@x", "b@x", "c@x", "dd@x", "al"];
  const everyone = names.map((name, index) => ["add", name, emails[index]]);
  const step = fc.tuple(oneOf(["add", "add", "remove"]), oneOf(names), oneOf(emails));
  property(
    "any sequence keeps the two tables in step",
    fc.record({ steps: fc.array(step, { maxLength: 16, size: "max" }) }),
    (t, { steps }) => {
      const users = directory(t);
      for (const [verb, name, email] of steps) users[verb](name, email);
    },
    {
      runs: 40,
      pinned: everyone.map((add) => {
        const remove = add.with(0, "remove");
        return { steps: [remove, ...everyone, remove, remove, add] };
      }),
    },
  );
});
