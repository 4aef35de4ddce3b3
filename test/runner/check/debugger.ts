import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { SourceMap, type SourceMapping } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";

// biome-ignore lint/suspicious/noExplicitAny: the inspector protocol's messages have many shapes
type Message = any;

/** The little of an editor's debugger that a test needs, over the real inspector protocol. */
export class Debugger {
  readonly child: ChildProcessWithoutNullStreams;
  output = "";
  private readonly events = new EventEmitter();
  private readonly scripts = new Map<string, { url: string; sourceMapURL: string }>();
  private socket: Message;
  private requests = 0;
  private top: Message;

  /** `args` are Node's, and must make it wait for a debugger on a port that it prints. */
  constructor(args: string[], cwd: string) {
    this.child = spawn(process.execPath, args, { cwd, env: { ...process.env, NO_COLOR: "1" } });
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream.setEncoding("utf8").on("data", (text) => {
        this.output += text;
        if (text.includes("Waiting for the debugger to disconnect")) this.socket.close();
      });
    }
  }

  /** Attaches, and runs until a breakpoint on this line of this TypeScript file is hit. */
  async runTo(file: string, line: number): Promise<void> {
    const address = (): string | undefined => /(ws:\/\/127\.0\.0\.1\S+)\s/.exec(this.output)?.[1];
    while (address() === undefined) await once(this.child.stderr, "data");
    this.socket = new (globalThis as Message).WebSocket(address());
    this.socket.onmessage = ({ data }: Message): void => {
      const { id, method, params, result, error } = JSON.parse(data);
      if (method === "Debugger.scriptParsed") this.scripts.set(params.scriptId, params);
      this.events.emit(method ?? `${id}`, params ?? result ?? error);
    };
    await once(this.socket, "open");
    this.socket.onclose = (): void => {
      if (this.events.listenerCount("error") === 0) return;
      this.events.emit("error", new Error(`The program ended. It printed:\n${this.output}`));
    };
    await this.send("Debugger.enable");
    // Lines mean nothing until the file's source map is there, so first stop where it begins.
    const urlRegex = patternOf(file);
    await this.send("Debugger.setBreakpointByUrl", { urlRegex, lineNumber: 0 });

    let breakpointId: string | undefined;
    for (let go = "Runtime.runIfWaitingForDebugger"; ; go = "Debugger.resume") {
      const hitBreakpoints = await this.pauseAfter(go);
      if (breakpointId !== undefined && hitBreakpoints.includes(breakpointId)) return;
      breakpointId ??= await this.setBreakpoint(file, line);
    }
  }

  /** Goes on to the next statement, and gives its line in the TypeScript file. */
  async step(): Promise<number> {
    await this.pauseAfter("Debugger.stepOver");
    return this.originOf(this.top.location).line;
  }

  async evaluate(expression: string): Promise<unknown> {
    const request = { callFrameId: this.top.callFrameId, expression, returnByValue: true };
    return (await this.send("Debugger.evaluateOnCallFrame", request)).result?.value;
  }

  /** Lets the program run to its end, and gives its exit code. */
  async finish(): Promise<number> {
    const closed = once(this.child, "close");
    this.socket.close();
    return (await closed)[0];
  }

  private async send(method: string, params?: object): Promise<Message> {
    const id = ++this.requests;
    this.socket.send(JSON.stringify({ id, method, params }));
    return (await once(this.events, `${id}`))[0];
  }

  private async pauseAfter(method: string): Promise<string[]> {
    const [[pause]] = await Promise.all([once(this.events, "Debugger.paused"), this.send(method)]);
    this.top = pause.callFrames[0];
    return pause.hitBreakpoints ?? [];
  }

  /** Gives nothing unless the program has stopped in a script that was compiled from `file`. */
  private async setBreakpoint(file: string, line: number): Promise<string | undefined> {
    const { scriptId } = this.top.location;
    if (!this.scripts.get(scriptId)?.url.match(patternOf(file))) return undefined;
    const start = { scriptId, lineNumber: 0 };
    const { locations } = await this.send("Debugger.getPossibleBreakpoints", { start });
    const location = locations.find((it: Message) => {
      const origin = this.originOf(it);
      return origin.file === file && origin.line === line;
    });
    if (location === undefined) throw new Error(`The source map has no ${file}:${line}`);
    return (await this.send("Debugger.setBreakpoint", { location })).breakpointId;
  }

  private originOf({ scriptId, lineNumber, columnNumber }: Message): {
    file: string;
    line: number;
  } {
    const { url = "", sourceMapURL = "" } = this.scripts.get(scriptId) ?? {};
    const map = JSON.parse(Buffer.from(sourceMapURL.split(",")[1], "base64").toString());
    const entry = new SourceMap(map).findEntry(lineNumber, columnNumber) as SourceMapping;
    const base = url.startsWith("file:") ? url : pathToFileURL(url);
    const file = fileURLToPath(new URL(entry.originalSource ?? "", base));
    return { file, line: entry.originalLine + 1 };
  }
}

/** Matches the end of a chapter's file, as a path or as a URL, and not its twin in solutions/. */
function patternOf(file: string): string {
  return file.split(/[\\/]/).slice(-3).join(".");
}
