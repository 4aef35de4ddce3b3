// What a hunt found, as plain data. Every view is drawn from this.

/** One of the learner's tests that failed, or never ended. */
export interface Alarm {
  /** Left out if the failure was outside any test. */
  test?: string;
  message: string;
  /** The shortest input that fast-check found, as it wrote it. */
  counterexample?: string;
  place?: { file: string; line: number };
}

/** Why a hunt has no score. */
export interface Fault {
  kind: "file" | "syntax" | "type" | "crash" | "no-tests" | "hang" | "flaky" | "false-alarm";
  message: string;
  place?: Alarm["place"];
  excerpt?: string;
  alarm?: Alarm;
}

/** A bug has no task and no name until it is caught. */
export interface Bug {
  number: number;
  state: "caught" | "escaped" | "not-run";
  task?: string;
  name?: string;
  alarm?: Alarm;
}

export interface HuntResult {
  /** How many right programs there are, and how many the hunt has passed on. */
  right: { passed: number; total: number };
  fault?: Fault;
  bugs: Bug[];
}

export interface Score {
  /** `todo` is the untouched starter, and `unchecked` has changed since it was last run. */
  state: "won" | "open" | "unscored" | "todo" | "unchecked";
  caught: number;
  /** Left out until the hunt has been run. */
  bugs?: number;
}

export function scoreOfHunt({ fault, bugs }: HuntResult): Score {
  const caught = bugs.filter(({ state }) => state === "caught").length;
  const state = caught === bugs.length ? "won" : "open";
  return { state: fault === undefined ? state : "unscored", caught, bugs: bugs.length };
}

/** A few words, and none for a chapter that has no hunt. */
export function scoreText(score: Score | undefined): string {
  if (score === undefined) return "";
  const tally = `${score.caught} of ${score.bugs}`;
  const words = { won: `${tally} ✓`, open: tally, unscored: "no score", todo: "to do" };
  return `hunt: ${score.state === "unchecked" ? "not run yet" : words[score.state]}`;
}
