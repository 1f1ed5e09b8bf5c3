// What the page asks the solver, and what it gets back. ../solver/src/lib.rs is the other side.

export interface Point {
  line: number;
  character: number;
}

export interface Range {
  start: Point;
  end: Point;
}

export interface Mark {
  kind: "error" | "core" | "expected-core" | "holds" | "fails" | "vacuous" | "unknown" | "lint";
  range: Range;
  message: string;
}

export interface Description {
  label: string;
  kind: "letter" | "set" | "macro" | "parameter" | "variable" | "rule" | "question" | "keyword";
  code: string;
  meaning: string;
}

/** HTML from the solver, in which all of a user's text is escaped. */
export type Html = string & { readonly isEscaped: true };

export interface Figure {
  html: Html;
  word: string | null;
}

export interface Answered {
  title: string;
  summary: string;
  figure: Figure | null;
  mark: Mark;
}

export interface Checked {
  report: { verdict: "sat" | "unsat" | "unknown"; reason?: string };
  figure: Figure | null;
  answers: Answered[];
  marks: Mark[];
}

export interface Correspondence {
  stages: Partial<Record<"automaton" | "normal-form" | "rules" | "transducer" | "messages" | "verdict", Html>>;
  statements: (Range | null)[];
  stepped: { is_model: boolean | null; reason: string; statements: number[]; positions: number[] } | null;
  word_error: string | null;
}

export interface Graded {
  report: { verdict: "holds" | "fails" | "unknown"; reason?: string; rejected_by?: number };
  figure: Figure | null;
}

export interface Statement {
  file: string;
  line: number;
  text: string;
}

export interface Judged {
  verdict: "model" | "not a model" | "unknown";
  reason?: string;
  notes?: string[];
  counts?: { statements: Statement[]; count: number }[];
  violations?: {
    positions: number[];
    lines: number[];
    ids: (string | null)[];
    statements: Statement[];
    part?: { text: string };
  }[];
  /** The text of the lines that the violations name, which the worker adds. */
  excerpts: Record<number, string>;
}

export interface LogFlags {
  letter: string | null;
  data: string | null;
  order_by: string | null;
  no_header: boolean;
  skip_unknown: boolean;
  fresh_if_missing: boolean;
}

export type Task =
  | { kind: "errors" }
  | { kind: "check" }
  | { kind: "lint" }
  | { kind: "correspond"; word: string | null }
  | { kind: "grade"; solution: string }
  | ({ kind: "log" } & LogFlags)
  | { kind: "complete"; point: Point }
  | { kind: "hover"; point: Point };

export interface Results {
  errors: Mark[];
  check: Checked;
  lint: Mark[];
  correspond: Correspondence;
  grade: Graded;
  log: Judged;
  complete: Description[];
  hover: [Range, Description] | null;
}

/** The file that is being edited, among all that it may include. */
export interface Context {
  name: string;
  files: Record<string, string>;
  seconds: number;
}

export interface Failure {
  verdict: "error" | "unknown";
  reason: string;
}

export type Reply<T> = { ok: T } | Failure;

export interface Job {
  module: WebAssembly.Module;
  request: Context & { task: Task };
  log: Blob | undefined;
}

export interface Done {
  reply: Reply<unknown>;
  /** The worker has trapped or holds much memory, and must not be used again. */
  isSpent: boolean;
}
