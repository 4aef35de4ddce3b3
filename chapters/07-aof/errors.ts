/** The file is not a log that this program can read. Nothing was changed, and no repair helps. */
export class LogFormatError extends Error {
  override name = "LogFormatError";

  constructor(
    readonly path: string,
    readonly offset: number,
    problem: string,
    advice: string,
  ) {
    super(`${path}, byte ${offset}: ${problem}. Nothing was changed. ${advice}.`);
  }
}

/** The record at `offset` is bad, and a good one comes after it. Nothing was changed. */
export class LogDamagedError extends Error {
  override name = "LogDamagedError";

  constructor(
    readonly path: string,
    readonly offset: number,
  ) {
    super(
      `${path} is damaged at byte ${offset}, and good records follow. Restore a backup, or open ` +
        "it with { repair: true } to cut it there and keep the cut bytes beside it.",
    );
  }
}

/** Nobody can say what the file holds any more, so the log takes no more writes. */
export class LogFailedError extends Error {
  override name = "LogFailedError";

  constructor(
    readonly path: string,
    cause: unknown,
  ) {
    super(`${path} takes no more writes, because the disk failed (${cause}).`, { cause });
  }
}

/** The log is open already, in the process `pid`. */
export class LogLockedError extends Error {
  override name = "LogLockedError";

  constructor(
    readonly path: string,
    readonly pid: number,
  ) {
    super(`${path} is in use by process ${pid}. Close it there first.`);
  }
}

/** The code of an error from the operating system, such as "ENOSPC" for a full disk. */
export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | null)?.code;
}
