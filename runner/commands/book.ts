import { printable } from "../../test/harness/literal.ts";
import { UsageError } from "../system/errors.ts";
import { typedPath } from "../system/npm.ts";
import { requirePlainPath } from "../system/paths.ts";
import { colors, print } from "../system/terminal.ts";

export interface BookOptions {
  port?: number;
  out?: string;
}

const LAST_PORT = 65_535;

export async function run({ port, out }: BookOptions): Promise<number> {
  requirePlainPath();
  if (out === undefined) return serve(port);
  if (port !== undefined) throw new UsageError("--out serves nothing, so it takes no --port");
  if (out === "") throw new UsageError("--out needs the name of a folder");
  return build(typedPath(out, "book"), basePath(process.env.KVBOOK_BASE));
}

async function serve(port: number | undefined): Promise<never> {
  if ((port ?? 0) > LAST_PORT) throw new UsageError(`--port must be from 0 to ${LAST_PORT}`);
  const { serveBook } = await import("../book/serve.ts");
  return serveBook(port, (address) =>
    print([
      `The book is at ${colors.cyan(address)}`,
      "Its figures run your code, and follow each save. Ctrl-C stops it.",
    ]),
  );
}

async function build(folder: string, base: string): Promise<number> {
  const { buildBook } = await import("../book/build.ts");
  await buildBook(folder, base);
  print([
    `The book is in ${printable(folder)}`,
    `It needs a web server that shows that folder at the path ${base}`,
    "For another path, such as /kvbook/, set KVBOOK_BASE to it and build again.",
  ]);
  return 0;
}

function basePath(text = ""): string {
  const parts = text.split("/").filter((part) => part !== "");
  if (parts.every((part) => /^[\w~][\w.~-]*$/.test(part))) return ["", ...parts, ""].join("/");
  throw new UsageError(`KVBOOK_BASE must be a path such as /kvbook/, not ${JSON.stringify(text)}`);
}
