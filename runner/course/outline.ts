import { type Comment, type Node, parseSync } from "oxc-parser";

/** A function or method with a name. Offsets count from the start of the file's text. */
export interface NamedFunction {
  name: string;
  /** The name with its class, if it has one: "ArrayMap.get". */
  fullName: string;
  line: number;
  /** Where it begins, not counting its doc comment, and where that comment begins. */
  start: number;
  docStart: number;
  /** Where the brace that opens its body is. */
  bodyStart: number;
  end: number;
  /** The task that its doc comment names. */
  task?: string;
  /** Set for "Helper for task 2.3", which a starter leaves out because it gives the answer away. */
  isHelper: boolean;
}

/** What the runner needs to know of one TypeScript file. */
export interface Outline {
  errors: { line: number; message: string }[];
  functions: NamedFunction[];
  imports: { from: string; line: number }[];
  /** Each thing that is imported under its own name. */
  importedNames: { name: string; from: string; isType: boolean }[];
  exports: { name: string; isType: boolean }[];
  /** The modules that `export * from` names. */
  passesOn: string[];
  /** The statements outside any function that run code when the file is imported. */
  runsOnImport: { text: string; line: number }[];
  /** The statements of a hunt that its starter leaves to the learner. */
  withheld: { isHelper: boolean; docStart: number; start: number; end: number }[];
}

const TASK_COMMENT = /^\*[\s*]*(Helper for task|Task) (\d+\.\d+)\b/;
const HUNT_COMMENT = /^\*[\s*]*(Helper|To write):/;
const INERT = /^(Import|TS|Function|Class|ExportAll|Empty)/;
const MOST_REMEMBERED = 500;
const outlines = new Map<string, Outline>();

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}

/** Code without what formatters disagree about: spacing, quotes, semicolons and last commas. */
export function withoutStyle(code: string): string {
  const outsideStrings =
    /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`[^`\n]*`|[,;](?=\s*(?:$|[)\]}]))|\s+/gm;
  return code.replace(outsideStrings, (piece) => {
    if (/^["']/.test(piece)) return `"${piece.slice(1, -1)}"`;
    return piece.startsWith("`") ? piece : "";
  });
}

export function outline(text: string): Outline {
  let found = outlines.get(text);
  if (found === undefined) {
    if (outlines.size === MOST_REMEMBERED) outlines.clear();
    found = parse(text);
    outlines.set(text, found);
  }
  return found;
}

function parse(text: string): Outline {
  const { program, module, comments, errors } = parseSync("source.ts", text, {
    sourceType: "module",
    preserveParens: false,
    showSemanticErrors: true,
  });
  const exported = module.staticExports.flatMap(({ entries }) => entries);
  const requests = [...module.staticImports, ...exported].flatMap((it) => it.moduleRequest ?? []);
  return {
    errors: errors.map(({ message, labels }) => ({
      line: lineAt(text, labels[0]?.start ?? 0),
      message,
    })),
    functions: program.body.flatMap((statement) => functionsIn(statement, text, comments)),
    imports: requests.map(({ value, start }) => ({ from: value, line: lineAt(text, start) })),
    importedNames: module.staticImports.flatMap(({ moduleRequest, entries }) =>
      entries
        .filter(({ importName, localName }) => importName.name === localName.value)
        .map(({ localName, isType }) => ({
          name: localName.value,
          from: moduleRequest.value,
          isType,
        })),
    ),
    exports: exported.map(({ exportName, isType }) => ({ name: exportName.name ?? "", isType })),
    passesOn: program.body.flatMap((it) =>
      it.type === "ExportAllDeclaration" && it.exported === null ? it.source.value : [],
    ),
    runsOnImport: program.body
      .filter((statement) => !INERT.test(unwrapExport(statement)?.type ?? "Empty"))
      .map(({ start, end }) => ({ text: text.slice(start, end), line: lineAt(text, start) })),
    withheld: program.body.flatMap(({ start, end }) => {
      const doc = docComment(start, text, comments);
      const tag = HUNT_COMMENT.exec(doc?.value ?? "")?.[1];
      return doc && tag ? { isHelper: tag === "Helper", docStart: doc.start, start, end } : [];
    }),
  };
}

function docComment(start: number, text: string, comments: Comment[]): Comment | undefined {
  const before = comments.findLast(({ end }) => end <= start);
  return before && text.slice(before.end, start).trim() === "" ? before : undefined;
}

function unwrapExport(statement: Node): Node | null {
  return statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
}

/** `x` for `x as T` or `x satisfies T`. */
function unwrapType(node: Node | null): Node | null {
  const isWrapped = node?.type === "TSAsExpression" || node?.type === "TSSatisfiesExpression";
  return isWrapped ? unwrapType(node.expression) : node;
}

function functionsIn(statement: Node, text: string, comments: Comment[]): NamedFunction[] {
  const describe = (
    whole: Node,
    id: Node | null,
    wrapped: Node | null,
    owner = "",
  ): NamedFunction[] => {
    const value = unwrapType(wrapped);
    if (id?.type !== "Identifier" || value === null) return [];
    if (value.type === "ClassDeclaration" || value.type === "ClassExpression") {
      return value.body.body.flatMap((member) =>
        "value" in member ? describe(member, member.key, member.value, `${id.name}.`) : [],
      );
    }
    if (!("params" in value)) return [];
    const body = "body" in value ? value.body : null;
    if (!body) return [];
    const doc = docComment(whole.start, text, comments);
    const tag = TASK_COMMENT.exec(doc?.value ?? "");
    return [
      {
        name: id.name,
        fullName: owner + id.name,
        line: lineAt(text, whole.start),
        start: whole.start,
        docStart: doc?.start ?? whole.start,
        bodyStart: body.start,
        end: whole.end,
        task: tag?.[2],
        isHelper: tag !== null && tag[1] !== "Task",
      },
    ];
  };

  const node = unwrapExport(statement);
  if (node?.type === "FunctionDeclaration" || node?.type === "ClassDeclaration") {
    return describe(statement, node.id, node);
  }
  if (node?.type !== "VariableDeclaration") return [];
  return node.declarations.flatMap(({ id, init }) => describe(statement, id, init));
}
