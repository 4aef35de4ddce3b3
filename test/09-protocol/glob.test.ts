import fc from "fast-check";
import { matches, tokensOf } from "#work/09-protocol/glob.ts";
import { budget } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { watchItems } from "../harness/looks.ts";
import { suite } from "../harness/suite.ts";
import { bytes } from "../harness/wire.ts";

const { task, example, property } = suite({ matches, tokensOf, bytes });

/** Each piece of a pattern, as a regular expression. The keys are too short for one to blow up. */
const PIECES = { a: "a", b: "b", "*": "[^]*", "?": "[^]", "[^a]": "[^a]", "\\*": "\\*" };
const WORK_PER_PAIR = 4;

task("9.8", "matches", () => {
  property(
    "agrees with a regular expression",
    fc.record({
      steps: fc.array(oneOf(["*", ...Object.keys(PIECES)]), { maxLength: 5 }),
      key: fc.array(oneOf([..."aabb*\n\0"]), { maxLength: 6 }),
    }),
    (t, { steps, key }) => {
      const [pattern, text] = [steps.join(""), key.join("")];
      const isMatch = new RegExp(`^${steps.map((piece) => PIECES[piece]).join("")}$`).test(text);
      t.expect`matches(tokensOf(${pattern}), bytes(${text}))`.toBe(
        isMatch,
        isMatch
          ? "The pattern stands for this key. A star may take any number of bytes, or none."
          : "The pattern does not stand for this key. All of both must be used up, in order.",
      );
    },
    {
      pinned: [
        ...["", "a", "b", "ab", "aab", "aba", "abab", "*a", "\0"].flatMap((key) =>
          ["", "a", "?", "*", "a**", "*b", "*ab", "ab*b", "a*a", "*a*b", "*?a"].map((pattern) => ({
            steps: [...pattern],
            key: [...key],
          })),
        ),
        { steps: ["\\*"], key: ["a"] },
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

  example("the longest key fits the stack", (t) => {
    t.expect`matches(tokensOf("*b"), bytes("a".repeat(65534) + "b"))`.toBe(true, "It ends in b.");
  });
});
