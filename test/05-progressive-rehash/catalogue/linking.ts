import { editing, type Mistake, mistake } from "../../harness/catalogue.ts";

const table = editing("intrusive-table.ts");
const directory = editing("directory.ts");

/** Tasks 5.1 and 5.2. */
export const linkingMistakes: Mistake[] = [
  mistake(
    "5.1",
    "links a copy of the node",
    table.swap(
      "this.buckets[index] = node;",
      "this.buckets[index] = { ...node, hash: node.hash, next: node.next };",
    ),
  ),
  mistake(
    "5.1",
    "keeps a stale next in an empty bucket",
    table.swap("node.next = this.buckets[index];", "node.next = this.buckets[index] ?? node.next;"),
  ),
  mistake("5.1", "returns the node and not its link", table.swap("return link;", "return node;")),
  mistake("5.1", "never moves the link on", table.swap("link = node; }", "}")),
  mistake("5.1", "asks about every node", table.swap("node.hash === hash && ", "")),
  mistake("5.1", "trusts the hash alone", table.swap(" && matches(node)", "&& true")),
  mistake(
    "5.1",
    "cuts off the rest of the chain",
    table.swap("this.redirect(link, node.next);", "this.redirect(link, null);"),
  ),
  mistake("5.1", "forgets to count down", table.swap("this.count--;", "")),
  mistake(
    "5.2",
    "does not check the email",
    directory.swap("|| this.byEmail(email) !== undefined", ""),
  ),
  mistake(
    "5.2",
    "makes a user for each table",
    directory.swap("insert(user.emailHook)", "insert(new User(name, email, this.hash).emailHook)"),
  ),
  mistake(
    "5.2",
    "leaves the user in emails",
    directory.swap("if (emailLink !== null) this.emails.detach(emailLink);", ""),
  ),
  mistake(
    "5.2",
    "takes the link to bucket 0 for a miss",
    directory.swap("if (nameLink === null)", "if (!nameLink)"),
  ),
  mistake(
    "5.2",
    "detaches any email with the same hash",
    directory.swap("(hook) => hook === emailHook", "() => true"),
  ),
  mistake(
    "5.1",
    "gives up on a long chain",
    table.swap(
      "let node = this.follow(link); node !== null;",
      "let node = this.follow(link), left = 100; node !== null && left-- > 0;",
    ),
  ),
  mistake(
    "5.1",
    "keeps a lookup's link in the table",
    table.swap("count = 0;", "count = 0; link: Link<N> = 0;"),
    table.rewrite(
      "lookup",
      `this.link = this.bucketOf(hash);
      for (let node = this.follow(this.link); node !== null; node = node.next) {
        if (node.hash === hash && matches(node)) return this.link;
        this.link = node;
      }
      return null;`,
    ),
  ),
  mistake(
    "5.2",
    "refuses an empty name",
    directory.swap("if (this.byName(name) !==", "if (!name || this.byName(name) !=="),
  ),
  mistake(
    "5.2",
    "ignores the case of an email",
    directory.swap("this.byEmail(email) !==", "this.byEmail(email.toLowerCase()) !=="),
  ),
];
