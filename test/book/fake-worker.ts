import { runInNewContext } from "node:vm";
import type { Bundle, Frame, Request } from "../../runner/book/messages.ts";

/**
 * Runs a figure's script with only the globals of a browser's worker, and so with no `Buffer` or
 * `process` of Node's. `now` is its clock. It gives the function by which the page would ask it things.
 */
export function startWorker(
  bundle: Bundle,
  now: () => number = () => 0,
): (request: Request) => Frame {
  if ("error" in bundle) throw new Error(bundle.error);
  let answer: Frame;
  const self = {
    onmessage(_event: { data: Request }): void {},
    postMessage(frame: Frame): void {
      answer = structuredClone(frame);
    },
  };
  const globals = {
    self,
    crypto: {},
    performance: { now },
    structuredClone,
    TextEncoder,
    TextDecoder,
    setTimeout,
    clearTimeout,
  };
  runInNewContext(bundle.code, globals, "kvbook-figure.js");
  return (data) => {
    self.onmessage({ data });
    return answer;
  };
}
