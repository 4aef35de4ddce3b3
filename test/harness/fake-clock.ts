/** A clock that moves only when it is told to. */
export class FakeClock {
  /** What `now` answers. A test may set it, as someone might set a computer's clock. */
  wall: number;
  /** What `monotonic` answers. It is far from `wall`, so that mixing them up shows. */
  elapsed = 500;
  /** How far each call of `monotonic` moves it: a stand-in for the time that work takes. */
  msPerReading = 0;

  constructor(wall = 1_000_000) {
    this.wall = wall;
  }

  now(): number {
    return this.wall;
  }

  monotonic(): number {
    const reading = this.elapsed;
    this.elapsed += this.msPerReading;
    return reading;
  }

  advance(ms: number): void {
    this.wall += ms;
    this.elapsed += ms;
  }
}
