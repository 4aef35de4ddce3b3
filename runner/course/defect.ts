/** A line of the learner's code. `file` is a path within a tree. */
export interface Place {
  file: string;
  line: number;
}

/** Something wrong with the code as a whole, which no single test case shows. */
export interface Defect {
  kind: "file" | "syntax" | "import" | "export" | "type" | "crash";
  message: string;
  place?: Place;
  /** The text of that line. */
  excerpt?: string;
  task?: string;
}
