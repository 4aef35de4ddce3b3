/** A change to one file of a chapter's solution. `file` is its name within the chapter. */
export type Edit =
  | { kind: "swap"; file: string; from: string; to: string }
  | { kind: "rewrite"; file: string; name: string; body: string }
  | { kind: "append"; file: string; code: string };

/** A wrong program. The tests of `task` must catch it with a pinned case. */
export interface Mistake {
  name: string;
  task: string;
  edits: Edit[];
}

/** A right program that differs from the reference. The whole chapter must pass it. */
export interface Alternative {
  name: string;
  /** A sentence on what it gains and what it costs, for `npm run alternatives`. */
  tradeOff?: string;
  edits: Edit[];
}

/** The default export of a chapter's `catalogue.ts`. */
export interface Catalogue {
  mistakes: Mistake[];
  alternatives: Alternative[];
  /** The mistakes that the chapter's hunt must catch, each as its task and its name. */
  bugs?: string[];
}

/**
 * A mutant that no test should catch, because it is a right program too. A chapter's
 * `equivalents.ts` lists them, in the words that `npm run mutate` prints.
 */
export interface Equivalent {
  in: string;
  from: string;
  to: string;
  why: string;
}

export interface Editor {
  /** Replaces text that occurs once in the file. Differences in white space are ignored. */
  swap(from: string, to: string): Edit;
  /** Replaces the body of a task's function or method. */
  rewrite(name: string, body: string): Edit;
  /** Adds code at the end of the file. */
  append(code: string): Edit;
}

export function editing(file: string): Editor {
  return {
    swap: (from, to) => ({ kind: "swap", file, from, to }),
    rewrite: (name, body) => ({ kind: "rewrite", file, name, body }),
    append: (code) => ({ kind: "append", file, code }),
  };
}

export function mistake(task: string, name: string, ...edits: Edit[]): Mistake {
  return { task, name, edits };
}

/** The trade-off, if there is one, comes before the edits. */
export function alternative(name: string, ...rest: (string | Edit)[]): Alternative {
  const edits = rest.filter((it) => typeof it !== "string");
  return { name, tradeOff: rest.find((it) => typeof it === "string"), edits };
}
