/** How much of what was never synced reaches the disk anyway. By default, none of it does. */
export interface Luck {
  /** How many of each file's unsynced bytes survive, counted from the first. */
  keep?: number;
  /** The file keeps its full length, with zeros in place of the bytes that were lost. */
  zeros?: boolean;
  /** A truncation survives. */
  truncates?: boolean;
  /** New, changed and removed names survive. */
  names?: boolean;
}

/** The bytes of one file, as programs see them and as the disk itself has them. */
export class SimulatedFile {
  /** What a read sees. Like `durable`, it is replaced and never changed in place. */
  bytes: Buffer;
  /** What is on the disk itself. */
  durable: Buffer;
  /** The bytes before this offset will not be written to the disk again. */
  private clean: number;
  /** `bytes`, and then room to append without copying them. Empty until an append needs it. */
  private storage = Buffer.alloc(0);

  constructor(bytes: Uint8Array = new Uint8Array()) {
    this.bytes = this.durable = Buffer.from(bytes);
    this.clean = bytes.length;
  }

  /** How many bytes, from the start, are sure to outlive a power cut. */
  get syncedSize(): number {
    const most = Math.min(this.clean, this.durable.length);
    if (this.bytes.compare(this.durable, 0, most, 0, most) === 0) return most;
    return this.bytes.findIndex((byte, index) => byte !== this.durable[index]);
  }

  append(bytes: Uint8Array): void {
    const size = this.bytes.length + bytes.length;
    if (size > this.storage.length) this.storage = Buffer.concat([this.bytes], 2 * size);
    this.storage.set(bytes, this.bytes.length);
    this.bytes = this.storage.subarray(0, size);
  }

  truncate(size: number): void {
    this.bytes = Buffer.concat([this.bytes], size);
    this.storage = Buffer.alloc(0);
    this.clean = Math.min(this.clean, size);
  }

  sync(): void {
    this.durable = this.withUnsynced(this.bytes.length);
    this.clean = this.bytes.length;
  }

  /** As on Linux, the bytes can still be read, and count as written, but never reach the disk. */
  failSync(): void {
    this.durable = this.durable.subarray(0, this.clean);
    this.clean = this.bytes.length;
  }

  /** What the file holds once the power is back. */
  afterPowerCut({ keep = 0, zeros = false, truncates = false }: Luck): Buffer {
    const end = Math.min(this.clean + keep, this.bytes.length);
    const kept = end > this.clean ? this.withUnsynced(end) : this.durable.subarray(0, end);
    const left = truncates ? kept : Buffer.concat([kept, this.durable.subarray(kept.length)]);
    return zeros ? Buffer.concat([left], Math.max(left.length, this.bytes.length)) : left;
  }

  /** The disk's bytes, once the unsynced ones up to `end` have reached it. */
  private withUnsynced(end: number): Buffer {
    const before = Buffer.concat([this.durable], this.clean);
    return Buffer.concat([before, this.bytes.subarray(this.clean, end)]);
  }
}
