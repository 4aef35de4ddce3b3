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
  mistake("7.3", "leaves MORE in the op", swap("& ~MORE", "")),
  mistake(
    "7.3",
    "forgets where the record begins",
    swap("readDeadline(bytes, at + AT.deadline)", "readDeadline(bytes, AT.deadline)"),
  ),
];
