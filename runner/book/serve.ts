import { existsSync, realpathSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { createServer, type Plugin } from "vitepress";
import { recallCase } from "../check/case-file.ts";
import { learnerTree, referenceTree } from "../course/tree.ts";
import { CourseError } from "../system/errors.ts";
import { writeText } from "../system/files.ts";
import { CACHE, inCourse } from "../system/paths.ts";
import { refusal } from "./access.ts";
import { bundleFigure, chaptersWithFigures } from "./bundle.ts";
import { followCourse } from "./follow.ts";
import { learnerState } from "./learner-state.ts";
import { STATE_PATH } from "./messages.ts";
import { Site } from "./site.ts";

const HOST = "127.0.0.1";
const USUAL_PORT = 5173;
const LOOK_MS = 1000;
const BUNDLE_PATH = /^\/live\/([\w-]+)\/(learner|reference)(-case)?\.json$/;
/** The page's own code, and what it shares with the terminal. */
const SERVED = ["runner/book", "runner/play/parse-command.ts", "test/harness", "node_modules"];

/** Serves the book until the process ends. With no `port`, it takes any that is free. */
export async function serveBook(
  port: number | undefined,
  onReady: (address: string) => void,
): Promise<never> {
  const site: Site = new Site("learner", "/", [bookPlugin(() => site.root)]);
  const server = await createServer(site.root, { host: HOST, cors: false, strictPort: true });
  const { httpServer } = server;
  if (httpServer === null) throw new Error("Vite made no server");

  // Vite's own `listen` takes port 0 to mean its usual port.
  const listen = (wanted: number): Promise<void> =>
    new Promise((resolve, reject) => {
      httpServer.once("error", reject).listen(wanted, HOST, resolve);
    });
  await listen(port ?? USUAL_PORT).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "EADDRINUSE") throw error;
    if (port === undefined) return listen(0);
    throw new CourseError(`Port ${port} is in use. Choose another, or leave --port out.`);
  });
  await followCourse(site, (event) => server.ws.send(event));
  onReady(`http://${HOST}:${(httpServer.address() as AddressInfo).port}/`);

  // Vite does not recover from the loss of its folder, and would serve only blank pages.
  const witness = join(site.folder, "serving");
  writeText(witness, "");
  while (existsSync(witness)) await setTimeout(LOOK_MS);
  throw new CourseError(
    `The book's files in ${CACHE} were deleted. Nothing is lost: start it again.`,
  );
}

function bookPlugin(root: () => string): Plugin {
  return {
    name: "kvbook",
    configResolved({ server }) {
      // VitePress would allow the whole course, or a whole workspace around it.
      const allowed = [root(), ...SERVED.map((path) => realpathSync(inCourse(path)))];
      server.fs.allow = allowed.map((path) => path.replaceAll("\\", "/"));
    },
    configureServer({ middlewares }) {
      middlewares.use((request, response, next) => {
        answer(request, response).then((isAnswered) => isAnswered || next(), next);
      });
    },
  };
}

async function answer(request: IncomingMessage, response: ServerResponse): Promise<boolean> {
  const { url = "/", headers } = request;
  const send = (status: number, type: string, body: string): true => {
    response.writeHead(status, { "Content-Type": type, "Cache-Control": "no-store" }).end(body);
    return true;
  };
  response.setHeader("Cross-Origin-Resource-Policy", "same-origin");
  response.setHeader("X-Content-Type-Options", "nosniff");
  const reason = refusal(url, headers);
  if (reason !== undefined) return send(403, "text/plain", `${reason}\n`);
  if (url === "/favicon.ico") return send(204, "image/x-icon", "");
  const data = url === STATE_PATH ? learnerState() : await bundleAt(url);
  return data !== undefined && send(200, "application/json", JSON.stringify(data));
}

async function bundleAt(url: string): Promise<object | undefined> {
  const [, name, whose, isCase] = BUNDLE_PATH.exec(url) ?? [];
  const chapter = name && chaptersWithFigures().find((it) => it.name === name);
  if (!chapter) return undefined;
  const caseSteps = isCase ? (recallCase()?.steps ?? []) : undefined;
  return whose === "learner"
    ? bundleFigure(chapter, { tree: learnerTree(), folder: "chapters", caseSteps })
    : bundleFigure(chapter, { tree: referenceTree(), folder: "solutions", caseSteps });
}
