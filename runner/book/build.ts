import { join } from "node:path";
import { build } from "vitepress";
import { referenceTree } from "../course/tree.ts";
import { CourseError } from "../system/errors.ts";
import { bundleFigure, chaptersWithFigures } from "./bundle.ts";
import { bundlePath } from "./messages.ts";
import { publish, requireUsable } from "./out-folder.ts";
import { Site } from "./site.ts";

/** Builds the book as plain files, to be served at the path `base`. Its figures run the reference. */
export async function buildBook(folder: string, base: string): Promise<void> {
  requireUsable(folder);
  const site = new Site("reference", base);
  for (const chapter of chaptersWithFigures()) {
    const bundle = await bundleFigure(chapter, { tree: referenceTree(), folder: "solutions" });
    if ("error" in bundle) throw new CourseError(bundle.error);
    site.put(`public${bundlePath(chapter.name, "reference")}`, JSON.stringify(bundle));
  }
  const outDir = join(site.folder, "built");
  await build(site.root, { outDir });
  publish(outDir, folder);
}
