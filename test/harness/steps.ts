import { literal } from "./literal.ts";

/** Source code to put into a step as it is. Any other value goes in as a literal. */
export class Raw {
  constructor(readonly text: string) {}
}

export function raw(text: string): Raw {
  return new Raw(text);
}

/** A piece of JavaScript with values in its gaps. What is run and what is shown are this text. */
export interface Step {
  parts: string[];
  values: unknown[];
  /** Set inside `Trace.loop`: which loop, and the value of `i`. */
  turn?: { loop: number; index: number };
  /** Set if it threw, as it was meant to. A pasted case has to get past it. */
  hasThrown?: boolean;
}

/** The variables that steps can name. */
// biome-ignore lint/suspicious/noExplicitAny: steps are untyped source, and so are their variables
export type Scope = Record<string, any>;

type Compiled = (scope: Scope, values: unknown[]) => unknown;

const DECLARATION = /^(?:const|let) (\w+) = /;
const compiled = new Map<string, Compiled>();

export function makeStep(strings: TemplateStringsArray, gaps: unknown[]): Step {
  const step: Step = { parts: [strings.raw[0]], values: [] };
  gaps.forEach((gap, index) => {
    const following = strings.raw[index + 1];
    if (gap instanceof Raw) {
      step.parts[step.parts.length - 1] += gap.text + following;
    } else {
      step.values.push(gap);
      step.parts.push(following);
    }
  });
  return step;
}

export function runStep({ parts, values }: Step, scope: Scope): unknown {
  const source = parts.reduce((text, part, index) => `${text}$values[${index - 1}]${part}`).trim();
  let run = compiled.get(source);
  if (run === undefined) {
    run = compile(withQuickNames(source, scope));
    compiled.set(source, run);
  }
  // Each run gets copies, just as a pasted literal is a new object each time.
  const copies = values.map((value) =>
    typeof value === "object" ? structuredClone(value) : value,
  );
  return run(scope, copies);
}

/** Inside `with`, each use of a name is a slow search. So a loop looks its objects up only once. */
function withQuickNames(source: string, scope: Scope): string {
  if (!/^(for|while) \(/.test(source) || /=>|\bfunction\b/.test(source)) return source;
  const isFixed = (name: string): boolean =>
    Object(scope[name]) === scope[name] &&
    !new RegExp(`\\b${name}\\b[^;()]* \\S*=[^=]`).test(source);
  const names = [...new Set(source.match(/\b[a-z_]\w*/gi))].filter(
    (name) => Object.hasOwn(scope, name) && isFixed(name),
  );
  return `{ ((${["$values", ...names]}) => { ${source}\n})(${["$values", ...names]}); }`;
}

function compile(source: string): Compiled {
  const make = (body: string): Compiled =>
    new Function("$scope", "$values", `with ($scope) { ${body} }`) as Compiled;
  try {
    return make(`return (${source.replace(DECLARATION, "$$scope.$1 = ")}\n);`);
  } catch {
    return make(`${source}\n`); // It is a statement, such as a loop, and has no value.
  }
}

/**
 * The steps as statements. The turns of a loop are folded into one `for`, except that a turn in
 * which the case ended is written out.
 */
export function stepsAsSource(steps: Step[], endedInLoop: boolean): string[] {
  const groups = groupByTurn(steps);
  const last = endedInLoop ? groups.pop() : undefined;
  const lines: string[] = [];
  for (let start = 0; start < groups.length; ) {
    const body = groups[start].map((step) => statement(step));
    const turn = groups[start][0].turn;
    let end = start + 1;
    while (turn !== undefined && end < groups.length && isSameTurn(groups[start], groups[end]))
      end++;
    if (turn === undefined || end === start + 1) lines.push(...groups[start].map(writtenOut));
    else lines.push(forLoop(turn.index, turn.index + end - start, body));
    start = end;
  }
  return [...lines, ...(last ?? []).map(writtenOut)];
}

function groupByTurn(steps: Step[]): Step[][] {
  const groups: Step[][] = [];
  for (const step of steps) {
    const group = groups.at(-1);
    if (step.turn !== undefined && step.turn === group?.[0].turn) group.push(step);
    else groups.push([step]);
  }
  return groups;
}

function isSameTurn(first: Step[], other: Step[]): boolean {
  return (
    first[0].turn?.loop === other[0].turn?.loop &&
    first.length === other.length &&
    first.every((step, index) => statement(step) === statement(other[index]))
  );
}

function forLoop(from: number, to: number, body: string[]): string {
  const head = `for (let i = ${from}; i < ${to}; i++)`;
  const isOneLine = body.length === 1 && !body[0].includes("\n") && !DECLARATION.test(body[0]);
  if (isOneLine) return `${head} ${body[0]}`;
  return `${head} {\n${body.join("\n").replace(/^/gm, "  ")}\n}`;
}

/** A step outside any `for`, with the value of `i` filled in: `"key" + i` becomes `"key7"`. */
function writtenOut(step: Step): string {
  if (step.turn === undefined) return statement(step);
  const { index } = step.turn;
  const parts = step.parts.map((part) =>
    part.replace(/" \+ i(?=[,)\]])/g, `${index}"`).replace(/\bi\b/g, String(index)),
  );
  return statement({ ...step, parts });
}

function statement({ parts, values, hasThrown }: Step): string {
  const code = parts.reduce((all, part, index) => all + literal(values[index - 1]) + part).trim();
  const text = hasThrown ? `try { ${code}; } catch {}` : code;
  // The closing line of a step that spans lines shows how far the suite indented it.
  const indent = /\n( *)[^\n]*$/.exec(text)?.[1] ?? "";
  const isBlock = text.endsWith("}") && /^(for|while|if|try|\{)/.test(text);
  return text.replaceAll(`\n${indent}`, "\n") + (isBlock ? "" : ";");
}
