import { type Alternative, alternative, editing } from "../../harness/catalogue.ts";

const crc = editing("crc64.ts");
const record = editing("record.ts");
const log = editing("log.ts");
const store = editing("durable-store.ts");
const recovery = editing("recovery.ts");

export const alternatives: Alternative[] = [
  alternative(
    "a CRC on BigInt, and records through a DataView",
    "The CRC reads like its definition, with no halves to carry between, but BigInt is slower for every byte.",
    crc.rewrite("tableEntry", "return halves(eightSteps(BigInt(byte)));"),
    crc.rewrite(
      "crc64",
      `let crc = 0n;
      for (const byte of bytes.subarray(start, end)) {
        crc = BIG_TABLE[Number(crc & 0xffn) ^ byte] ^ (crc >> 8n);
      }
      return halves(crc);`,
    ),
    crc.append(`
      const BIG_TABLE = Array.from({ length: 256 }, (_, byte) => eightSteps(BigInt(byte)));
      function eightSteps(crc: bigint, left = 8): bigint {
        if (left === 0) return crc;
        return eightSteps(crc & 1n ? (crc >> 1n) ^ 0x95ac9329ac4bc9b5n : crc >> 1n, left - 1);
      }
      function halves(crc: bigint): Crc64 {
        return { high: Number(crc >> 32n), low: Number(BigInt.asUintN(32, crc)) };
      }`),
    record.rewrite(
      "encodeRecord",
      `const { code, key, value, deadline } = fieldsOf(record);
      const head = new DataView(new ArrayBuffer(19));
      head.setUint32(0, 15 + key.length + value.length, true);
      head.setUint8(4, code + (more ? 128 : 0));
      head.setUint16(5, key.length, true);
      head.setUint32(7, value.length, true);
      head.setBigInt64(11, deadline === null ? -(2n ** 63n) : BigInt(deadline), true);
      const covered = Buffer.concat([new Uint8Array(head.buffer), key, value]);
      const { low, high } = crc64(covered);
      const sum = Buffer.alloc(8);
      sum.writeBigUInt64LE((BigInt(high) << 32n) | BigInt(low));
      return Buffer.concat([sum, covered]);`,
    ),
  ),
  alternative(
    "cuts only when it must, replays in two passes, and syncs in another order",
    "Replay never holds more than one record, however large a change is, but it reads and checks the log twice.",
    log.rewrite(
      "appendAll",
      "for (let rest = bytes; rest.length > 0; ) rest = rest.subarray(file.append(rest));",
    ),
    log.rewrite(
      "write",
      `this.requireWritable();
      const before = this.file.size();
      try {
        appendAll(this.file, bytes);
        this.size = this.file.size();
      } catch (error) {
        try {
          if (this.file.size() > before) this.file.truncate(before);
        } catch (cause) {
          this.failure = new LogFailedError(this.path, cause);
        }
        throw error;
      }`,
    ),
    log.rewrite(
      "tick",
      'if (this.appendfsync !== "no" && this.size > this.syncedSize) this.sync();',
    ),
    store.swap("this.keyspace.expireIfDead(key); this.commit", "this.has(key); this.commit"),
    store.rewrite(
      "pexpire",
      `const deadline = deadlineAfter(this.keyspace.clock.now(), ms);
      if (deadline <= this.keyspace.clock.now()) return this.delete(key);
      const isThere = this.has(key);
      if (isThere) this.commit([{ op: "deadline", key, deadline }]);
      return isThere;`,
    ),
    recovery.rewrite(
      "replay",
      `let wholeEnd = HEADER_BYTES;
      let stoppedAt = HEADER_BYTES;
      while (stoppedAt < reader.size) {
        const found = reader.read(stoppedAt);
        if (!found) break;
        stoppedAt += found.size;
        if (!found.more) wholeEnd = stoppedAt;
      }
      for (let offset = HEADER_BYTES; offset < wholeEnd; ) {
        const found = reader.read(offset)!;
        apply(found.record);
        offset += found.size;
      }
      return { stoppedAt, wholeEnd };`,
    ),
    recovery.swap("next < reader.size; next++", "next + 27 <= reader.size; next++"),
    recovery.swap(
      "try { copy.file.sync(log.fsyncMode);",
      'try { log.disk.syncDirectory(dirname(log.path)); copy.file.sync("full");',
    ),
    recovery.swap(
      "log.disk.syncDirectory(dirname(copy.path)); log.file.truncate(wholeEnd);",
      "log.file.truncate(wholeEnd); log.file.sync(log.fsyncMode);",
    ),
  ),
];
