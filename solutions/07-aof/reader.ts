import type { DiskFile } from "./disk.ts";
import { LogFormatError } from "./errors.ts";
import { UPGRADE } from "./header.ts";
import { crcMatches, type Decoded, decodeRecord, HEAD_BYTES, recordSize } from "./record.ts";

/** How much is read at a time, unless one record is larger. */
export const CHUNK_BYTES = 64 * 1024;

/** Reads the records of a file of any size, with one chunk of it in memory at a time. */
export class LogReader {
  /** The size of the file. */
  readonly size: number;
  /** Holds the bytes of the file from `start` up to `end`. */
  private chunk = Buffer.alloc(0);
  private start = 0;
  private end = 0;

  constructor(
    readonly file: DiskFile,
    readonly path: string,
  ) {
    this.size = file.size();
  }

  /** Where the head at `offset` says its record ends. `null` if the head is cut short or wrong. */
  declaredEnd(offset: number): number | null {
    if (offset + HEAD_BYTES > this.size) return null;
    const at = this.load(offset, HEAD_BYTES);
    const size = recordSize(this.chunk, at);
    return size === null ? null : offset + size;
  }

  /** Whether a good record begins at `offset`: its lengths agree, it is whole, its CRC matches. */
  isGood(offset: number): boolean {
    const end = this.declaredEnd(offset);
    if (end === null || end > this.size) return false;
    const at = this.load(offset, end - offset);
    return crcMatches(this.chunk, at, end - offset);
  }

  /** The good record at `offset`, or `null` if there is none. Throws if its op is unknown. */
  read(offset: number): Decoded | null {
    if (!this.isGood(offset)) return null;
    const decoded = decodeRecord(this.chunk, offset - this.start);
    if (decoded !== null) return decoded;
    throw new LogFormatError(this.path, offset, "a record has an unknown op", UPGRADE);
  }

  /** The bytes from `offset` on, as many as there are up to `most`. The next call reuses them. */
  bytes(offset: number, most: number): Buffer {
    const length = Math.min(most, this.size - offset);
    const at = this.load(offset, length);
    return this.chunk.subarray(at, at + length);
  }

  /** Sees to it that these bytes are in `chunk`, and says where in it they begin. */
  private load(offset: number, length: number): number {
    if (offset >= this.start && offset + length <= this.end) return offset - this.start;
    const wanted = Math.min(Math.max(length, CHUNK_BYTES), this.size - offset);
    if (wanted > this.chunk.length) this.chunk = Buffer.allocUnsafe(wanted);
    this.start = this.end = offset;
    while (this.end < offset + wanted) {
      const count = this.file.read(this.chunk.subarray(this.end - offset, wanted), this.end);
      if (count === 0) throw new Error(`${this.path} became shorter while it was being read`);
      this.end += count;
    }
    return 0;
  }
}
