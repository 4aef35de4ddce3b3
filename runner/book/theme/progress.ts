import { type DefaultTheme, useData, withBase } from "vitepress";
import { defineComponent, h, type VNode } from "vue";
import type { ChapterProgress as Progress } from "../messages.ts";
import { learner } from "./learner.ts";

const LOOKS: Record<Progress["state"], { sign: string; words: string }> = {
  passed: { sign: "✓", words: "passed" },
  current: { sign: "▸", words: "current" },
  skipped: { sign: "»", words: "skipped" },
  locked: { sign: "", words: "locked" },
  unchecked: { sign: "", words: "not checked yet" },
};

function linkTo({ name }: Progress): string {
  return `/chapters/${name}/`;
}

function tally({ tasks }: Progress): string {
  return `${tasks.filter(({ passed }) => passed).length} of ${tasks.length} tasks`;
}

/** The sidebar, with a sign after each chapter that the learner has reached. */
export function markSidebar(
  groups: DefaultTheme.SidebarItem[],
  progress: Progress[],
): DefaultTheme.SidebarItem[] {
  const mark = (item: DefaultTheme.SidebarItem): DefaultTheme.SidebarItem => {
    const state = progress.find((it) => linkTo(it) === item.link)?.state ?? "locked";
    const { sign, words } = LOOKS[state];
    if (sign === "") return item;
    const html = `<span class="kv-sign ${state}" role="img" aria-label="${words}" title="${words}">${sign}</span>`;
    return { ...item, text: `${item.text} ${html}`, docFooterText: item.text };
  };
  return groups.map((group) => ({ ...group, items: group.items?.map(mark) }));
}

function stateOf({ state }: Progress): VNode {
  return h(
    "span",
    { class: ["kv-state", state] },
    `${LOOKS[state].sign} ${LOOKS[state].words}`.trim(),
  );
}

/** Above a lesson: how its chapter stands, and a link to each task. */
export const ChapterProgress = defineComponent(() => {
  const { frontmatter } = useData();
  return () => {
    const chapter = learner.value.progress.find(({ name }) => name === frontmatter.value.chapter);
    if (chapter === undefined) return null;
    const tasks = chapter.tasks.map(({ id, title, anchor, passed }) =>
      h("a", { href: `#${anchor ?? ""}`, title, class: { passed } }, passed ? `✓ ${id}` : id),
    );
    return h("nav", { class: "kv-progress", "aria-label": "Your progress in this chapter" }, [
      stateOf(chapter),
      h("span", tally(chapter)),
      h("span", { class: "kv-tasks" }, tasks),
      chapter.hunt && h("a", { href: "#the-hunt" }, chapter.hunt),
    ]);
  };
});

/** On the opening page: how each chapter stands. */
export const CourseProgress = defineComponent(() => () => {
  const { progress } = learner.value;
  if (progress.length === 0) return null;
  const rows = progress.map((chapter) =>
    h("tr", [
      h("td", h("a", { href: withBase(linkTo(chapter)) }, `${chapter.number}. ${chapter.title}`)),
      h("td", stateOf(chapter)),
      h("td", tally(chapter)),
      h("td", chapter.hunt.replace("hunt: ", "")),
    ]),
  );
  const head = h(
    "tr",
    ["chapter", "state", "done", "hunt"].map((name) => h("th", name)),
  );
  return h("section", { class: "kv-course" }, [
    h("h2", { id: "your-progress" }, "Your progress"),
    h("table", [h("thead", head), h("tbody", rows)]),
  ]);
});
