import type { Directory, Hook } from "#work/05-progressive-rehash/directory.ts";
import { fail, invariant } from "../../harness/failure.ts";
import { brief } from "../../harness/literal.ts";
import type { View } from "../../harness/views.ts";
import { type AnyNode, checkedNodes, tableView } from "./rig.ts";

const IN_BOTH = invariant("A user hangs in both tables, by its own two hooks");

const nameOf = (hook: AnyNode): string => (hook as Hook).owner.name;
const emailOf = (hook: AnyNode): string => (hook as Hook).owner.email;

/** Checks the invariants, and that the users are those of `model`: emails by name. */
export function checkDirectory(users: Directory, model: Map<string, string>): void {
  const names = checkedNodes({ names: users.names }, { keyOf: nameOf });
  const emails = checkedNodes({ emails: users.emails }, { keyOf: emailOf });
  for (const hook of [...names.values(), ...emails.values()]) {
    const { name, email, nameHook, emailHook } = (hook as Hook).owner;
    const expect = (field: string, table: string, own: Hook, found?: AnyNode): void =>
      IN_BOTH.require(found === own, () => {
        const got = found === undefined ? "none" : "another hook";
        return `expected the ${field} of ${brief(name)} in ${table}, got ${got}`;
      });
    if (model.get(name) !== email) {
      const where = names.get(name) === hook ? "names" : "emails";
      const detail = `expected no hook of ${brief(name)} in ${where}, got one`;
      fail("A user is there who should not be.", detail);
    }
    expect("nameHook", "names", nameHook, names.get(name));
    expect("emailHook", "emails", emailHook, emails.get(email));
    if (nameHook.hash !== users.hash(name) || emailHook.hash !== users.hash(email)) {
      fail("A user must be made with the directory's own hash, `this.hash`.");
    }
  }
  for (const name of model.keys()) {
    if (names.has(name)) continue;
    fail("A user who should be there is not.", `expected ${brief(name)}, got no such user`);
  }
}

export function directoryViews({ names, emails }: Directory): View[] {
  return [
    tableView("names", names, { keyOf: nameOf }),
    tableView("emails", emails, { keyOf: emailOf }),
  ];
}
