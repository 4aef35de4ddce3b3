/** Time is handed in from outside, so that a test can move it without waiting. */
export interface Clock {
  /** Milliseconds since 1970. It jumps, even backwards, when the computer's clock is set. */
  now(): number;
  /** Milliseconds since some fixed moment. It only runs forwards: use it to measure work. */
  monotonic(): number;
}

export const systemClock: Clock = {
  now: () => Date.now(),
  monotonic: () => performance.now(),
};
