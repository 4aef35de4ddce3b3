/** Characters that move the cursor, reorder text or cannot be seen. */
const UNPRINTABLE = /[\p{C}\p{Zl}\p{Zp}]/gu;
const LONG_RUN = /((.)\2{23,})/su;
const PIECE_COLUMNS = 52;

/** Makes any text safe to print, by writing its control characters as escapes. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    if (character === "\n") return "\\n";
    if (character === "\t") return "\\t";
    const hex = (character.codePointAt(0) as number).toString(16);
    return hex.length > 4 ? `\\u{${hex}}` : `\\u${hex.padStart(4, "0")}`;
  });
}

/** Source code that evaluates to `value`, and is safe to print. */
export function literal(value: unknown, depth = 0): string {
  if (typeof value === "string") return stringLiteral(value);
  if (typeof value === "bigint") return value < 0n ? `-${bigLiteral(-value)}` : bigLiteral(value);
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return printable(String(value));
  if (depth > 3) return "…";
  if (value instanceof Uint8Array) return typedLiteral("Uint8Array", value, 2);
  if (value instanceof Uint32Array) return typedLiteral("Uint32Array", value, 8);
  if (Array.isArray(value)) {
    return `[${Array.from(value, (item) => literal(item, depth + 1)).join(", ")}]`;
  }
  const fields = Object.entries(value).map(
    ([name, field]) => `${/^\w+$/.test(name) ? name : quote(name)}: ${literal(field, depth + 1)}`,
  );
  return fields.length === 0 ? "{}" : `{ ${fields.join(", ")} }`;
}

/** Like `literal`, cut short: for messages, where nothing has to be pasted. */
export function brief(value: unknown, length = 150): string {
  const text = literal(Array.isArray(value) ? value.slice(0, length) : value);
  return text.length <= length ? text : `${text.slice(0, length - 1)}…`;
}

function quote(text: string): string {
  return printable(JSON.stringify(text));
}

/** A long string is written as a sum of pieces, so that its line can be folded. */
function stringLiteral(text: string): string {
  if (text.length > 1000 && text === text[0].repeat(text.length)) {
    return `${quote(text[0])}.repeat(${text.length})`;
  }
  const run = LONG_RUN.exec(text);
  if (run === null) return pieces(text).map(quote).join(" + ");
  const before = text.slice(0, run.index);
  const after = text.slice(run.index + run[1].length);
  const repeated = `${quote(run[2])}.repeat(${run[1].length / run[2].length})`;
  return [before && stringLiteral(before), repeated, after && stringLiteral(after)]
    .filter((piece) => piece !== "")
    .join(" + ");
}

function pieces(text: string): string[] {
  const found = [""];
  let columns = 0;
  for (const character of text) {
    // Any character beyond ASCII may be a wide one.
    const width = Math.max(quote(character).length - 2, character > "~" ? 2 : 1);
    if (columns + width > PIECE_COLUMNS) {
      found.push("");
      columns = 0;
    }
    found[found.length - 1] += character;
    columns += width;
  }
  return found;
}

function typedLiteral(type: string, items: Uint8Array | Uint32Array, digits: number): string {
  const hex = (item: number): string => `0x${item.toString(16).padStart(digits, "0")}`;
  if (items.length > 4 && items.every((item) => item === items[0])) {
    return `new ${type}(${items.length})${items[0] === 0 ? "" : `.fill(${hex(items[0])})`}`;
  }
  if (items.length > 4 && items.every((item, index) => item === index % 256)) {
    return `new ${type}(${items.length}).map((_, index) => index)`;
  }
  return `${type}.of(${Array.from(items, hex).join(", ")})`;
}

/** A large number is nearly always a pattern of bits or a limit, and those read best in hex. */
function bigLiteral(value: bigint): string {
  return value < 1_000_000n ? `${value}n` : `0x${value.toString(16)}n`;
}
