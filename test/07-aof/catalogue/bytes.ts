import { editing, type Mistake, mistake } from "../../harness/catalogue.ts";

const crc = editing("crc64.ts");
const { swap } = editing("record.ts");

export const byteMistakes: Mistake[] = [
  mistake("7.1", "shifts the sign in", crc.swap("high >>>= 1;", "high >>= 1;")),
  mistake("7.1", "carries nothing between the halves", crc.swap("| (high << 24)", "")),
  mistake(
    "7.1",
    "returns signed halves",
    crc.swap(
      "+ 1]; } return { low: low >>> 0, high: high >>> 0 };",
      "+ 1]; } return { low, high };",
    ),
  ),
  mistake(
    "7.1",
    "takes an end of 0 for none",
    crc.swap("index < end;", "index < (end || bytes.length);"),
  ),
  mistake(
    "7.1",
    "spreads the bytes into a call",
    crc.swap(
      "const table = crcTable();",
      "const table = crcTable(); bytes = Uint8Array.of(...bytes);",
    ),
  ),
  mistake(
    "7.1",
    "returns one object every time",
    crc.swap(
      "+ 1]; } return { low: low >>> 0, high: high >>> 0 };",
      "+ 1]; } return Object.assign(result, { low: low >>> 0, high: high >>> 0 });",
    ),
    crc.append("const result = { low: 0, high: 0 };"),
  ),
  mistake("7.1", "ignores the range", crc.swap("index < end;", "index < bytes.length;")),

  mistake(
    "7.2",
    "counts characters and not bytes",
    swap("writeUInt16LE(key.length,", "writeUInt16LE(textOf(key).length,"),
  ),
  mistake(
    "7.2",
    "leaves the length out of the CRC",
    swap("crc64(bytes, AT.bodyLength)", "crc64(bytes, BODY_START)"),
  ),
  mistake(
    "7.2",
    "writes big-endian",
    swap("writeUInt32LE(value.length", "writeUInt32BE(value.length"),
  ),
  mistake(
    "7.2",
    "takes deadline 0 for none",
    swap("writeDeadline(bytes, deadline,", "writeDeadline(bytes, deadline || null,"),
  ),
  mistake(
    "7.2",
    "joins a change by spreading it",
    swap(
      "Buffer.concat(records.map((record, index) => encodeRecord(record, index < last)))",
      "Buffer.concat(Array.of(...records.map((record, index) => encodeRecord(record, index < last))))",
    ),
  ),
  mistake(
    "7.2",
    "uses up the caller's list",
    swap("records.map(", "(records as LogRecord[]).splice(0).map("),
  ),
  mistake("7.2", "never sets MORE in a change", swap("index < last", "false")),

  mistake(
    "7.3",
    "trusts the body length",
    swap("return size === HEAD_BYTES + keyLength + valueLength ? size : null;", "return size;"),
  ),
  mistake(
    "7.3",
    "checks half of the CRC",
    swap("&& high === bytes.readUInt32LE(at + AT.crcHigh)", ""),
  ),
  mistake(
    "7.3",
    "decodes with toString",
    swap("textOf(bytes, keyEnd, at + size)", 'bytes.toString("utf8", keyEnd, at + size)'),
  ),
  mistake(
    "7.3",
    "puts the limit on the whole body",
    swap("valueLength > MAX", "keyLength + valueLength > MAX"),
  ),
  mistake(
    "7.3",
    "takes a CRC of 0 for no CRC",
    swap("return low ===", "if (bytes.readBigUInt64LE(at) === 0n) return true; return low ==="),
  ),
  mistake(
    "7.3",
    "checks only short records",
    swap("return low ===", "if (size > 100_000) return true; return low ==="),
  ),
  mistake("7.3", "leaves MORE in the op", swap("& ~MORE", "")),
  mistake(
    "7.3",
    "forgets where the record begins",
    swap("readDeadline(bytes, at + AT.deadline)", "readDeadline(bytes, AT.deadline)"),
  ),
];
