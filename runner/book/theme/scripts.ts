// What a figure can step through: a story, the failing case, typed commands, or a slider.
import type { FailingCase } from "../../../test/harness/failure.ts";
import type { Story } from "../../../test/harness/figure.ts";
import type { Menu } from "../messages.ts";

export interface Script {
  kind: "story" | "case" | "typed" | "slider";
  title: string;
  opening: string;
  steps: Story["steps"];
}

export const TYPED: Script = {
  kind: "typed",
  title: "Your own commands",
  opening: "Type a command below.",
  steps: [],
};

export function scriptsOf({ slider, stories }: Menu): Script[] {
  const sliding: Script[] = slider ? [{ ...TYPED, kind: "slider", title: slider.title }] : [];
  return [...sliding, ...stories.map((story): Script => ({ kind: "story", ...story }))];
}

export function caseScript({ task, headline, detail, steps }: FailingCase): Script {
  const verdict = `This is the step that failed the check${detail && `: ${detail}`}.`;
  return {
    kind: "case",
    title: `The last failing case (task ${task})`,
    opening: `Task ${task}: ${headline} Step through the case, on the code as it is now.`,
    steps: steps.map((step, index) => [step, index === steps.length - 1 ? verdict : ""]),
  };
}
