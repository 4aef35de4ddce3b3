import { alternative, type Catalogue, editing, mistake } from "../harness/catalogue.ts";

const { swap, rewrite, append } = editing("array-map.ts");

export default {
  mistakes: [
    mistake("1.1", "skips the first pair", swap("let index = 0;", "let index = 1;")),
    mistake(
      "1.1",
      "skips the last pair",
      swap("index < this.pairs.length;", "index < this.pairs.length - 1;"),
    ),
    mistake(
      "1.1",
      "runs off the end",
      swap("index < this.pairs.length;", "index <= this.pairs.length;"),
    ),
    mistake("1.1", "never moves on", swap("index++", "")),
    mistake("1.1", "compares loosely", swap(".key === key", ".key == key")),
    mistake(
      "1.1",
      "compares with Object.is",
      swap("this.pairs[index].key === key", "Object.is(this.pairs[index].key, key)"),
    ),
    mistake(
      "1.1",
      "gives up after the first pair",
      swap("=== key) return index;", "=== key) return index; else return -1;"),
    ),
    mistake(
      "1.2",
      "takes position 0 for a miss",
      swap("index === -1 ? undefined", "index <= 0 ? undefined"),
    ),
    mistake(
      "1.2",
      "turns falsy values into undefined",
      rewrite("get", "return this.pairs[this.indexOf(key)]?.value || undefined;"),
    ),
    mistake(
      "1.2",
      "turns null into undefined",
      rewrite("get", "return this.pairs[this.indexOf(key)]?.value ?? undefined;"),
    ),
    mistake("1.2", "has asks get", rewrite("has", "return this.get(key) !== undefined;")),
    mistake(
      "1.2",
      "looks keys up in a plain object",
      rewrite(
        "has",
        "return String(key) in Object.fromEntries(this.pairs.map((p) => [p.key, 1]));",
      ),
    ),
    mistake(
      "1.3",
      "always adds a pair",
      rewrite("set", "this.pairs.push({ key, value }); return this;"),
    ),
    mistake("1.3", "keeps the old value", swap("else this.pairs[index].value = value;", "")),
    mistake(
      "1.3",
      "takes a falsy value for a missing key",
      swap("if (index === -1) this.pairs.push", "if (!this.get(key)) this.pairs.push"),
    ),
    mistake(
      "1.3",
      "wraps a built-in Map",
      rewrite("set", "hidden.set(key, value); return this;"),
      swap("index === -1 ? undefined", "index === -1 ? hidden.get(key)"),
      swap(
        "return this.indexOf(key) !== -1;",
        "return hidden.has(key) || this.indexOf(key) !== -1;",
      ),
      append("const hidden = new Map();"),
    ),
    mistake(
      "1.4",
      "pops the last pair",
      swap("this.pairs[index] = this.pairs[this.pairs.length - 1];", ""),
    ),
    mistake(
      "1.4",
      "leaves a gap",
      rewrite("delete", "const at = this.indexOf(key); return at !== -1 && delete this.pairs[at];"),
    ),
    mistake(
      "1.4",
      "splices at -1",
      rewrite("delete", "return this.pairs.splice(this.indexOf(key), 1).length > 0;"),
    ),
    mistake(
      "1.4",
      "splices off the rest",
      rewrite(
        "delete",
        "const at = this.indexOf(key); return at !== -1 && !!this.pairs.splice(at);",
      ),
    ),
    mistake(
      "1.4",
      "puts the last pair back",
      swap(
        "this.pairs[index] = this.pairs[this.pairs.length - 1]; this.pairs.pop();",
        "this.pairs[index] = this.pairs.pop() as Pair<K, V>;",
      ),
    ),
    mistake(
      "1.5",
      "swaps key and value",
      swap("[pair.key, pair.value]", "[pair.value, pair.key] as never"),
    ),
    mistake("1.5", "skips falsy values", swap("yield [", "if (pair.value) yield [")),
    mistake(
      "1.5",
      "empties the table",
      swap("const pair of this.pairs)", "const pair of this.pairs.splice(0))"),
    ),
    mistake(
      "1.5",
      "returns the entries",
      rewrite("entries", "return this.pairs.map((pair) => [pair.key, pair.value]);"),
    ),
    mistake(
      "1.5",
      "reverses the pairs in place",
      swap("const pair of this.pairs)", "const pair of this.pairs.reverse())"),
    ),
    mistake(
      "1.1",
      "calls itself for each pair",
      rewrite(
        "indexOf",
        `const from = (at: number): number =>
      at === this.pairs.length ? -1 : this.pairs[at].key === key ? at : from(at + 1);
      return from(0);`,
      ),
    ),
    mistake(
      "1.2",
      "has uses includes, which finds NaN",
      rewrite("has", "return this.pairs.map((pair) => pair.key).includes(key);"),
    ),
    mistake(
      "1.3",
      "skips a value that looks the same",
      swap("else this.pairs", "else if (this.pairs[index].value != value) this.pairs"),
    ),
    mistake(
      "1.3",
      "stores a copy of the value",
      swap("push({ key, value })", "push({ key, value: structuredClone(value) })"),
    ),
    mistake(
      "1.4",
      "filters loosely",
      swap(
        "this.pairs[index] = this.pairs[this.pairs.length - 1]; this.pairs.pop();",
        "this.pairs = this.pairs.filter((pair) => pair.key != key);",
      ),
    ),
    mistake(
      "1.4",
      "spreads the rest into push",
      swap(
        "this.pairs[index] = this.pairs[this.pairs.length - 1]; this.pairs.pop();",
        "this.pairs.push(...this.pairs.splice(index).slice(1));",
      ),
    ),
    mistake(
      "1.5",
      "sorts the pairs in place",
      swap(
        "const pair of this.pairs)",
        "const pair of this.pairs.sort((a, b) => (a.key < b.key ? -1 : 1)))",
      ),
    ),
  ],
  alternatives: [
    alternative(
      "array methods, and new pairs at the front",
      "It is the shortest to read, but every set and delete builds a new array or moves every pair.",
      rewrite("indexOf", "return this.pairs.findIndex((pair) => pair.key === key);"),
      rewrite("get", "return this.pairs.find((pair) => pair.key === key)?.value;"),
      rewrite("set", "this.delete(key); this.pairs.unshift({ key, value }); return this;"),
      rewrite(
        "delete",
        `const before = this.pairs.length;
        this.pairs = this.pairs.filter((pair) => pair.key !== key);
        return this.pairs.length < before;`,
      ),
    ),
    alternative(
      "searches and loops backwards, and splices",
      "The newest keys are found first and the pairs keep their order, but a delete moves every later pair.",
      rewrite(
        "indexOf",
        `let index = this.pairs.length - 1;
        while (index >= 0 && this.pairs[index].key !== key) index--;
        return index;`,
      ),
      swap(
        "this.pairs[index] = this.pairs[this.pairs.length - 1]; this.pairs.pop();",
        "this.pairs.splice(index, 1);",
      ),
      swap("const pair of this.pairs)", "const pair of this.pairs.toReversed())"),
    ),
  ],
  bugs: [
    "1.2 turns falsy values into undefined",
    "1.3 takes a falsy value for a missing key",
    "1.4 splices off the rest",
    "1.4 splices at -1",
    "1.5 skips falsy values",
    "1.2 has asks get",
    "1.2 looks keys up in a plain object",
  ],
} satisfies Catalogue;
