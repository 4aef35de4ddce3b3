// What the server, the page and the worker say to each other.
import type { FailingCase } from "../../test/harness/failure.ts";
import type { Slider, Story } from "../../test/harness/figure.ts";
import type { View } from "../../test/harness/views.ts";

export type Whose = "learner" | "reference";

/** A figure's worker as one script, or the reason why the code could not be made into one. */
export type Bundle = { code: string } | { error: string };

export type Request =
  /** Loads the chapter's code. It comes first. */
  | { kind: "load" }
  /** Builds the playground's structure, or for a failing case nothing. */
  | { kind: "begin" }
  /** A command of the playground, or a step of the failing case. */
  | { kind: "line"; text: string }
  | { kind: "slide"; position: number };

/** What a figure offers. */
export interface Menu {
  commands: { usage: string; about: string }[];
  stories: Story[];
  slider?: Omit<Slider, "run">;
}

/** The answer to a request. */
export interface Frame {
  steps: string[];
  printed: string[];
  /** The views as the terminal draws them. */
  picture: string[];
  result?: string;
  error?: string;
  views?: View[];
  caption?: string;
  menu?: Menu;
}

export interface ChapterProgress {
  name: string;
  number: number;
  title: string;
  /** "unchecked" is a chapter that has changed since it was last checked, or never was. */
  state: "passed" | "current" | "skipped" | "locked" | "unchecked";
  tasks: { id: string; title: string; anchor?: string; passed: boolean }[];
  /** How its hunt stands, in a few words. */
  hunt: string;
}

export interface LearnerState {
  progress: ChapterProgress[];
  failingCase?: FailingCase;
}

/** The events that the server sends: code was saved, and the learner's state has changed. */
export const SAVED = "kvbook:saved";
export const CHECKED = "kvbook:checked";

export const STATE_PATH = "/live/state.json";

export function bundlePath(chapter: string, whose: Whose, isCase = false): string {
  return `/live/${chapter}/${whose}${isCase ? "-case" : ""}.json`;
}

export function failedFrame(error: string): Frame {
  return { steps: [], printed: [], picture: [], error };
}
