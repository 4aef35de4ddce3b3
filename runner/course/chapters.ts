import { readdirSync } from "node:fs";
import { UsageError } from "../system/errors.ts";
import { listFiles, readText } from "../system/files.ts";
import { inCourse } from "../system/paths.ts";
import { outline } from "./outline.ts";

export interface Task {
  /** Such as "2.3". */
  id: string;
  /** The names of its functions. */
  title: string;
  /** `file` is a path within a tree, such as "02-chaining/chained-map.ts". */
  functions: { file: string; fullName: string }[];
}

export interface Chapter {
  number: number;
  /** The name of its folders, such as "02-chaining". */
  name: string;
  title: string;
  tasks: Task[];
}

let discovered: Chapter[] | undefined;

/** The chapters in order. Their folders and tasks are read from the reference solutions. */
export function chapters(): Chapter[] {
  discovered ??= readdirSync(inCourse("solutions"))
    .filter((name) => /^\d\d-[\w-]+$/.test(name))
    .sort()
    .map(readChapter)
    .filter(({ tasks }) => tasks.length > 0);
  return discovered;
}

function readChapter(name: string): Chapter {
  const found = listFiles(inCourse("solutions", name))
    .filter((file) => file.endsWith(".ts"))
    .flatMap((file) =>
      outline(readText(inCourse("solutions", name, file)) ?? "")
        .functions.filter(({ isHelper }) => !isHelper)
        .map((it) => ({ ...it, file: `${name}/${file}` })),
    );
  const ids = [...new Set(found.flatMap(({ task }) => task ?? []))];
  const tasks = ids
    .sort((left, right) => left.localeCompare(right, "en", { numeric: true }))
    .map((id): Task => {
      const own = found.filter(({ task }) => task === id);
      const functions = own.map(({ file, fullName }) => ({ file, fullName }));
      return { id, title: own.map((it) => it.name).join(", "), functions };
    });
  const heading = /^# (?:\d+\. )?(.+)$/m.exec(readText(inCourse(lessonPath({ name }))) ?? "");
  return { number: Number.parseInt(name, 10), name, title: heading?.[1] ?? name.slice(3), tasks };
}

export function lessonPath({ name }: Pick<Chapter, "name">): string {
  return `chapters/${name}/README.md`;
}

/** The heading of the section in which a lesson teaches its hunt. */
export const HUNT_HEADING = "The hunt";

/** The task that a heading of a lesson or of its hints is about, if any. */
export function taskNamed(heading: string): string | undefined {
  return /^Task (\d+\.\d+)\b/.exec(heading)?.[1];
}

/** The line of the lesson at which a task is explained. */
export function lessonLine(chapter: Chapter, task: string): number | undefined {
  const lines = (readText(inCourse(lessonPath(chapter))) ?? "").split("\n");
  const index = lines.findIndex((line) => taskNamed(/^#+ (.*)/.exec(line)?.[1] ?? "") === task);
  return index === -1 ? undefined : index + 1;
}

export function chapterAfter({ number }: Chapter): Chapter | undefined {
  return chapters().find((chapter) => chapter.number > number);
}

/** The chapter that "5", "05", "05-progressive-rehash" or a path to that folder means. */
export function findChapter(text: string): Chapter {
  const wanted = text.replace(/^(\.[\\/])?(chapters|solutions)[\\/]|[\\/]$/g, "");
  const found = chapters().find(
    ({ name, number }) => name === wanted || (/^\d+$/.test(wanted) && Number(wanted) === number),
  );
  if (found !== undefined) return found;
  const last = chapters().at(-1)?.number;
  throw new UsageError(`there is no chapter ${JSON.stringify(text)}; they go from 1 to ${last}`);
}

/** The chapter, and the task too if `text` is like "2.3". */
export function findTarget(text: string): { chapter: Chapter; task?: Task } {
  const parts = /^(\d+)\.(\d+)$/.exec(text);
  if (parts === null) return { chapter: findChapter(text) };
  const chapter = findChapter(parts[1]);
  const task = chapter.tasks.find(({ id }) => id === `${chapter.number}.${Number(parts[2])}`);
  if (task !== undefined) return { chapter, task };
  const range = `${chapter.tasks[0].id} to ${chapter.tasks.at(-1)?.id}`;
  throw new UsageError(`there is no task ${text}; chapter ${chapter.number} has ${range}`);
}

/** For the authors' commands: the chapter that is named, or all of them. */
export function chosenChapters(text: string | undefined): Chapter[] {
  return text === undefined ? chapters() : [findChapter(text)];
}
