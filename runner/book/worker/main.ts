// The worker behind a live figure. All of a chapter's code runs here, and none on the page.
import { Buffer } from "buffer/index.js";
import { HANG } from "../../../test/harness/attempt.ts";
import { problemFrom } from "../../../test/harness/failure.ts";
import type { Figure } from "../../../test/harness/figure.ts";
import { brief } from "../../../test/harness/literal.ts";
import { DONE, type Playground } from "../../../test/harness/playground.ts";
import { seededRandom } from "../../../test/harness/random.ts";
import { raw, type Scope } from "../../../test/harness/steps.ts";
import { Trace } from "../../../test/harness/trace.ts";
import type { FactsView, View } from "../../../test/harness/views.ts";
import { parseCommand } from "../../play/parse-command.ts";
import { type Host, perform } from "../../play/step.ts";
import type { Frame, Menu, Request } from "../messages.ts";
import { Overrun } from "./guard.ts";

export interface Modules {
  playground: Playground;
  figure: Figure;
  /** What the steps of a failing case can name. It is set only in a bundle for one. */
  caseImports?: Scope;
}

/** For each line of the bundle that came from a chapter, its file and line there. */
export type Places = Record<number, string>;

declare const self: {
  onmessage(event: { data: Request }): void;
  postMessage(frame: Frame): void;
};

const LIMIT_MS = 2000;
/** A line of the bundle in a stack, which names it by its `sourceURL` or else by its address. */
const FRAME = /(?:kvbook-figure\.js|blob:\S*\/[\w-]+):(\d+):/g;
const DECLARATION = /^(const|let) /;

/** Answers the page's requests. The modules are loaded late, so that their errors are caught too. */
export function start(load: () => Modules, places: Places): void {
  Object.assign(globalThis, { Buffer });
  removeChance();
  const host: Host = { limitMs: LIMIT_MS, explain: (error) => explain(error, places) };
  let modules: Modules;
  let trace = new Trace({});

  const answer = (request: Request): Frame => {
    const extras: Pick<Frame, "menu" | "caption"> = {};
    if (request.kind === "begin" || request.kind === "slide") {
      trace = new Trace(modules.caseImports ?? modules.playground.imports);
    }
    const work = (): unknown => {
      if (request.kind === "line") return runLine(trace, modules, request.text);
      if (request.kind === "load") {
        modules = load();
        extras.menu = menuOf(modules);
      } else if (request.kind === "slide") {
        extras.caption = modules.figure.slider?.run(trace, request.position);
      } else if (modules.caseImports === undefined) {
        modules.playground.setup(trace);
      } else {
        trace.watch({ views: () => caseViews(trace.scope, modules) });
      }
      return DONE;
    };
    const { reply, views } = perform(trace, work, host);
    return { ...reply, ...extras, views: views && asData(views) };
  };
  self.onmessage = ({ data }) => self.postMessage(answer(data));
}

/** A save replays the steps so far, and the same code must then give the same picture. */
function removeChance(): void {
  Math.random = seededRandom(1);
  crypto.getRandomValues = (array) => {
    const { buffer, byteOffset, byteLength } = array as Uint8Array;
    const bytes = new Uint8Array(buffer, byteOffset, byteLength);
    bytes.set(bytes.map(() => Math.random() * 256));
    return array;
  };
}

function menuOf({ playground, figure: { stories, slider } }: Modules): Menu {
  // JSON leaves out the functions, which cannot be sent to the page.
  return JSON.parse(JSON.stringify({ commands: playground.commands, stories, slider }));
}

function runLine(trace: Trace, { playground, caseImports }: Modules, text: string): unknown {
  if (caseImports === undefined) {
    const { command, args } = parseCommand(text, playground.commands);
    return command.run(trace, ...(args as never[]));
  }
  const value = trace.run`${raw(text.replace(/;$/, ""))}`;
  // A step that builds the structure, or returns it, says nothing that the picture does not.
  const isStructure = typeof value === "object" && Object.values(trace.scope).includes(value);
  return isStructure || DECLARATION.test(text) || /^for\b/.test(text) ? DONE : value;
}

/** The chapter's picture of a case, or else the variables that it has declared. */
function caseViews(scope: Scope, { figure, caseImports = {} }: Modules): View[] {
  const views = figure.caseViews(scope);
  if (views.length > 0) return views;
  const facts: FactsView["facts"] = Object.entries(scope)
    .filter(([name]) => !(name in caseImports))
    .map(([name, value]) => [name, brief(value, 300)]);
  return facts.length === 0 ? [] : [{ kind: "facts", title: "variables", facts }];
}

/** Broken code can leave anything at all where a key should be, and not all of it can be sent. */
function asData(views: View[]): View[] {
  const plain = (name: string, value: unknown): unknown =>
    name === "key" && value !== undefined && typeof value !== "string" ? brief(value) : value;
  return JSON.parse(JSON.stringify(views, plain));
}

function explain(error: unknown, places: Places): string {
  const { kind, headline, detail, stack } = problemFrom(error, true);
  const place = [...stack.matchAll(FRAME)]
    .map(([, line]) => places[Number(line)])
    .find((it) => it !== undefined);
  if (error instanceof Overrun)
    return HANG.headline + (place ? ` It was stopped at ${place}.` : "");
  const cause = kind === "threw" ? detail : `${headline} ${detail}`.trim();
  return place === undefined ? cause : `${cause} (${place})`;
}
