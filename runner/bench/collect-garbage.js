// Loaded into the server by the memory benchmark alone: each message makes it collect its garbage.
// It is JavaScript because it runs before the loader of TypeScript does.
process.on("message", () => {
  globalThis.gc();
  globalThis.gc();
  process.send("collected");
});
