import fc from "fast-check";
import { matches, tokensOf } from "#work/09-protocol/glob.ts";
import { budget } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { watchItems } from "../harness/looks.ts";
import { suite } from "../harness/suite.ts";
import { bytes } from "../harness/wire.ts";

const { task, example, property, large } = suite({ matches, tokensOf, bytes });

/** Each piece of a pattern, as a regular expression. The keys are too short for one to blow up. */
const PIECES = { a: "a", b: "b", "*": "[^]*", "?": "[^]", "[^a]": "[^a]", "\\*": "\\*" };
const WORK_PER_PAIR = 4;

const expressionOf = (pieces) => new RegExp(`^${pieces.map((piece) => PIECES[piece]).join("")}$`);

function expectMatch(t, pieces, text) {
  const isMatch = expressionOf(pieces).test(text);
  t.expect`matches(tokensOf(${pieces.join("")}), bytes(${text}))`.toBe(
    isMatch,
    isMatch
      ? "The pattern stands for this key. A star may take any number of bytes, or none."
      : "The pattern does not stand for this key. All of both must be used up, in order.",
  );
}

/** Every word of at most `longest` of these letters, the shortest first. */
function wordsOf(letters, longest) {
  const words = [""];
  for (const word of words) {
    if (word.length < longest) words.push(...[...letters].map((letter) => word + letter));
  }
  return words;
}

task("9.8", "matches", () => {
  property(
    "agrees with a regular expression",
    fc.record({
      steps: fc.array(oneOf(["*", ...Object.keys(PIECES)]), { maxLength: 5 }),
      key: fc.array(oneOf([..."aabb*\n\0"]), { maxLength: 6 }),
    }),
    (t, { steps, key }) => expectMatch(t, steps, key.join("")),
    {
      pinned: [
        ...["", "a", "b", "ab", "aab", "aba", "abab", "*a", "\0"].flatMap((key) =>
          ["", "a", "?", "*", "a**", "*b", "*ab", "ab*b", "a*a", "*a*b", "*?a"].map((pattern) => ({
            steps: [...pattern],
            key: [...key],
          })),
        ),
        ...["a", "*", "\n", "\xff"].flatMap((byte) =>
          [["\\*"], ["[^a]"], ["*", "[^a]"], ["?"], ["*"]].map((steps) => ({ steps, key: [byte] })),
        ),
        { steps: ["a"], key: ["A"] },
      ],
      runs: 150,
    },
  );

  example("a token stands for one byte, and not one character", (t) => {
    t.expect`matches(tokensOf("???"), Buffer.from("€"))`.toBe(true, "€ is three bytes.");
  });

  example("many stars cannot blow up", (t) => {
    t.run`const tokens = tokensOf("*a".repeat(20) + "b")`;
    const { tokens } = t.scope;
    const limit = WORK_PER_PAIR * tokens.length * 60;
    let looks = 0;
    const headline = "The match tries the same token on the same byte again and again.";
    t.scope.tokens = watchItems(tokens, () => budget(headline, "tokens looked at", ++looks, limit));
    t.expect`matches(tokens, bytes("a".repeat(60)))`.toBe(false, "The key has no b.");
  });

  example("one list of tokens serves many keys", (t) => {
    t.run`const tokens = tokensOf("a**b")`;
    const headline =
      "KEYS tries the same tokens on every key, so matches must change and remember nothing.";
    for (const [key, isMatch] of [
      ["axb", true],
      ["axx", false],
      ["axb", true],
    ]) {
      t.expect`matches(tokens, bytes(${key}))`.toBe(isMatch, headline);
    }
    t.expect`tokens.length`.toBe(4, headline);
  });

  large("every short pattern agrees with a regular expression", (t) => {
    const keys = wordsOf("ab", 5).map((text) => ({ text, key: bytes(text) }));
    for (const pattern of wordsOf("ab*?", 5)) {
      const tokens = tokensOf(pattern);
      const expression = expressionOf([...pattern]);
      // Only the pair that disagrees is run as a step, so that it is all that a failure shows.
      const wrong = keys.find(({ text, key }) => matches(tokens, key) !== expression.test(text));
      if (wrong !== undefined) expectMatch(t, [...pattern], wrong.text);
    }
  });

  large("the longest key and the longest pattern", (t) => {
    const headline = "The answer must be right for a long key or pattern too.";
    t.run`const key = bytes("a".repeat(65534) + "b")`;
    t.expect`matches(tokensOf("*aab"), key)`.toBe(true, headline);
    t.expect`matches(tokensOf("*a*a*c"), key)`.toBe(false, headline);
    t.expect`matches(tokensOf("a*"), key)`.toBe(true, headline);
    t.run`const tokens = tokensOf("*?".repeat(511) + "ab")`;
    t.expect`matches(tokens, key.subarray(-600))`.toBe(true, headline);
    t.expect`matches(tokens, key.subarray(-512))`.toBe(false, headline);
  });
});
