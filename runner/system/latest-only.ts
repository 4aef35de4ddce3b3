/** Runs one job at a time. A new job cuts short the one that is under way. */
export class LatestOnly {
  private running = Promise.resolve();
  private controller = new AbortController();

  /** `onError` hears of no job that was cut short. */
  constructor(private readonly onError: (error: unknown) => void) {}

  start(job: (signal: AbortSignal) => Promise<void>): void {
    this.stop();
    this.controller = new AbortController();
    const { signal } = this.controller;
    this.running = this.running
      .then(() => (signal.aborted ? undefined : job(signal)))
      .catch((error) => (signal.aborted ? undefined : this.onError(error)));
  }

  stop(): void {
    this.controller.abort();
  }
}
