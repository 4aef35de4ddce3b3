import { editing, type Mistake, mistake } from "../../harness/catalogue.ts";

const text = editing("packed-text.ts");
const entry = editing("entry.ts");

/** Tasks 12.4 and 12.5. */
export const packingMistakes: Mistake[] = [
  mistake("12.4", "takes 256 for narrow", text.swap("> 0xff", "> 0x100")),
  mistake(
    "12.4",
    "writes code points",
    text.swap(
      "for (let index = 0; index < text.length; index++) cells[start + index] = text.charCodeAt(index);",
      "[...text].forEach((letter, index) => { cells[start + index] = letter.charCodeAt(0); });",
    ),
  ),
  mistake(
    "12.4",
    "counts units from the byte",
    text.rewrite(
      "writeText",
      `const cells = isWide(shape) ? page.units : page.bytes;
        for (let index = 0; index < text.length; index++) cells[at + index] = text.charCodeAt(index);`,
    ),
  ),
  mistake(
    "12.4",
    "takes a prefix for the whole",
    text.swap("if (lengthOf(shape) !== text.length) return false;", ""),
  ),
  mistake(
    "12.4",
    "builds the string to compare it",
    text.rewrite("holdsText", "return readText(page, at, shape) === text;"),
  ),

  mistake("12.5", "adds where it should subtract", entry.swap("node - ENTRY", "node + ENTRY")),
  mistake(
    "12.5",
    "sizes the block by lengths",
    entry.swap(
      "allocate(entryWords(keyShape, valueShape))",
      "allocate(HEAD_WORDS + Math.ceil((key.length + value.length) / WORD_BYTES))",
    ),
  ),
  mistake(
    "12.5",
    "writes the shapes last",
    entry.swap("arena.write(entry + ENTRY.keyShape, keyShape);", ""),
    entry.swap("return entry; }", "arena.write(entry + ENTRY.keyShape, keyShape); return entry; }"),
  ),

  mistake(
    "12.4",
    "builds the string with a Buffer",
    text.rewrite(
      "holdsText",
      `const bytes = Buffer.from(page.bytes.buffer, at, lengthOf(shape) * (isWide(shape) ? 2 : 1));
      return bytes.toString(isWide(shape) ? "utf16le" : "latin1") === text;`,
    ),
  ),
  mistake(
    "12.4",
    "spreads a narrow string into a call",
    text.swap(
      "text: string): void {",
      `text: string): void {
      const units = Array.from(text, (unit) => unit.charCodeAt(0));
      if (!isWide(shape)) return page.bytes.set(Uint8Array.of(...units), at);`,
    ),
  ),
  mistake(
    "12.4",
    "uses a pattern that remembers its place",
    text.rewrite("shapeOf", "return 2 * text.length + Number(WIDE.test(text));"),
    text.append("const WIDE = /[\\u0100-\\uffff]/g;"),
  ),
  mistake(
    "12.5",
    "writes no shape for an empty value",
    entry.swap(
      "arena.write(entry + ENTRY.valueShape, valueShape);",
      "if (value) arena.write(entry + ENTRY.valueShape, valueShape);",
    ),
  ),
  mistake(
    "12.5",
    "keeps a shape in 16 bits",
    entry.swap("ENTRY.valueShape, valueShape);", "ENTRY.valueShape, valueShape & 0xffff);"),
  ),
];
