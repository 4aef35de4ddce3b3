import { watch } from "chokidar";
import { ROOT, relativeTo } from "./paths.ts";

/** One save is often several events: a write and a rename, or a truncation and a write. */
const SETTLE_MS = 20;
/** chokidar drops a change that comes within 50 ms of the last, so each save is looked at twice. */
const SECOND_LOOK_MS = 120;

export interface SaveWatch {
  /** The paths to watch, from the top of the course. It must match their folders too. */
  paths: RegExp;
  usePolling?: boolean;
  /** Hears of a save as soon as it is likely to be whole. */
  onFirstLook?(): void;
  /** Hears which paths changed, once they have been still for a moment. */
  onSave(paths: string[]): void;
  onError(error: Error): void;
}

/** Starts to watch. Once no save can be missed, it gives the function that stops it. */
export async function watchSaves(wanted: SaveWatch): Promise<() => Promise<void>> {
  const { paths, usePolling = false, onSave, onError } = wanted;
  const saved = new Set<string>();
  let timers: NodeJS.Timeout[] = [];
  // Watching from the top keeps working if a watched folder is deleted and put back.
  const watcher = watch(ROOT, {
    ignored: (path) => relativeTo(ROOT, path) !== "" && !paths.test(relativeTo(ROOT, path)),
    ignoreInitial: true,
    ignorePermissionErrors: true,
    usePolling,
    atomic: false,
  });
  watcher.on("all", (_event, path) => {
    saved.add(relativeTo(ROOT, path));
    timers.forEach(clearTimeout);
    const lookAgain = (): void => {
      onSave([...saved]);
      saved.clear();
    };
    timers = [
      setTimeout(() => wanted.onFirstLook?.(), SETTLE_MS),
      setTimeout(lookAgain, SECOND_LOOK_MS),
    ];
  });
  watcher.on("error", (error) => onError(error as Error));
  await new Promise<void>((resolve) => watcher.once("ready", resolve));
  return () => {
    timers.forEach(clearTimeout);
    return watcher.close();
  };
}
