#!/usr/bin/env node
// An old Node must be able to read this file to get its message, so it has no static import and
// no top-level await.
const [major, minor] = process.versions.node.split(".").map(Number);
const isSupported = (major === 20 && minor >= 19) || (major === 22 && minor >= 12) || major > 22;

function stop(line) {
  console.error(line);
  process.exitCode = 1;
}

async function start({ register }) {
  if ((await import("node:inspector")).url() === undefined) {
    register();
  } else {
    process.setSourceMapsEnabled(true);
    (await import("node:module")).register("./debug-hooks.js", import.meta.url);
  }
  // Editors on Windows may say c:\ for C:\, and vitest would then be loaded once under each name.
  const { realpathSync } = await import("node:fs");
  const { pathToFileURL } = await import("node:url");
  await import(pathToFileURL(realpathSync.native(new URL("cli.ts", import.meta.url))).href);
}

if (/%3F/i.test(import.meta.url)) {
  stop('The path of this course has a "?" in it, which tsx cannot read. Rename that folder.');
} else if (isSupported) {
  import("tsx/esm/api").then(start, (error) => {
    if (error.code !== "ERR_MODULE_NOT_FOUND") throw error;
    stop("The packages that kvbook needs are not installed. Run: npm install");
  });
} else {
  stop(
    `kvbook needs Node 20.19+, 22.12+ or 24+, and this is ${process.versions.node}. Get one at https://nodejs.org`,
  );
}
