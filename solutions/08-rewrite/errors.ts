const RESTORE =
  "Restore a backup, or move it away to start from the log alone, " +
  "which may lack keys if the log has ever been off";

/** The snapshot cannot be loaded, so the store does not start. */
export class SnapshotError extends Error {
  override name = "SnapshotError";

  constructor(
    readonly path: string,
    readonly offset: number,
    problem: string,
    advice: string = RESTORE,
  ) {
    super(`${path}, byte ${offset}: ${problem}. It was left as it is. ${advice}.`);
  }
}

/** The log ends before the moment of the snapshot. Replay would put old values over newer ones. */
export class StaleLogError extends Error {
  override name = "StaleLogError";

  constructor(
    readonly path: string,
    readonly snapshotPath: string,
  ) {
    super(
      `${path} is older than ${snapshotPath}. Move the log away to start from the snapshot, ` +
        "or move the snapshot away to start from the log.",
    );
  }
}
