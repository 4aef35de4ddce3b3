/** One client's two streams of bytes. A socket of `node:net` is one, and so is a test's fake. */
export interface Socket {
  /** Always takes all the bytes. It gives false if they are piling up: then wait for "drain". */
  write(bytes: Buffer): boolean;
  /** Stops "data" events. Once the system's buffers fill, the client's own writes wait. */
  pause(): void;
  resume(): void;
  /** Sends all that was written, and then tells the client that no more will come. */
  end(): void;
  /** Closes at once. What was written and has not yet been sent is lost. */
  destroy(): void;
  on(event: "data", listener: (chunk: Buffer) => void): void;
  /** After "end" the client sends no more, but may still read. An unheard "error" is thrown. */
  on(event: "end" | "drain" | "error" | "close", listener: () => void): void;
}
