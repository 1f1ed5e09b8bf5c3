// The normal form and the automaton beside the file, and the automaton's run on a word.

import { enliven } from "../../src/present/explain/html/page.js";
import { byId, element, failure, figure, headline } from "./dom";
import type { Editor } from "./editor";
import { Latest, TYPING_PAUSE_MS } from "./latest";
import type { Context, Correspondence, Point, Range } from "./protocol";
import { ask } from "./solver";

const TITLES = {
  "normal-form": "Scott normal form",
  rules: "Rules and constraints",
  messages: "Order as messages",
  automaton: "The automaton",
  transducer: "The transducer",
};

const isBefore = (a: Point, b: Point) => a.line < b.line || (a.line === b.line && a.character < b.character);

function judgement({ stepped, word_error }: Correspondence): HTMLElement {
  if (word_error !== null) return headline("unsat", "error", word_error);
  if (!stepped) return element("p", "hint", "Type a word, as letter:value for each position, to step through it.");
  if (stepped.is_model === null) return headline("unknown", "unknown", stepped.reason);
  return stepped.is_model ? headline("sat", "model") : headline("unsat", "not a model", `${stepped.reason}.`);
}

export class CorrespondencePane {
  private readonly pane = byId("correspondence-pane", HTMLElement);
  private readonly word = byId("word", HTMLInputElement);
  private readonly latest = new Latest(this.pane);
  private statements: (Range | null)[] = [];
  private pointed = "";
  /** Until the user types a word, it follows the model. */
  private isOwnWord = false;

  constructor(
    private readonly editor: Editor,
    private readonly changed: () => void,
  ) {
    this.word.addEventListener("input", () => {
      this.isOwnWord = true;
      changed();
    });
    for (const kind of ["mouseover", "focusin"]) {
      this.pane.addEventListener(kind, ({ target }) => {
        const row = target instanceof Element ? target.closest("[data-from-statement]") : null;
        this.point(row instanceof HTMLElement ? [Number(row.dataset.fromStatement)] : []);
      });
    }
  }

  forgetWord(): void {
    this.word.value = "";
    this.isOwnWord = false;
  }

  suggestWord(model: string | null): void {
    if (this.isOwnWord || model === null || model === this.word.value) return;
    this.word.value = model;
    if (!this.pane.hidden) this.changed();
  }

  pointAt(point: Point): void {
    const isAround = (range: Range | null) => range && !isBefore(point, range.start) && !isBefore(range.end, point);
    this.point(this.statements.flatMap((range, index) => (isAround(range) ? index : [])));
  }

  private ranges(statements: number[]): Range[] {
    return statements.flatMap((index) => this.statements[index] ?? []);
  }

  private point(statements: number[]): void {
    if (statements.join() === this.pointed) return;
    this.pointed = statements.join();
    this.editor.light("pointed", this.ranges(statements));
    for (const row of this.pane.querySelectorAll<HTMLElement>("[data-statements]")) {
      const own = row.dataset.statements?.split(" ").map(Number) ?? [];
      row.classList.toggle("pointed", own.some((index) => statements.includes(index)));
    }
  }

  stop(): void {
    this.latest.cancel();
    this.point([]);
    this.statements = [];
  }

  update(context: Context): void {
    this.latest.start(TYPING_PAUSE_MS, async (signal) => {
      const reply = await ask(context, { kind: "correspond", word: this.word.value.trim() || null }, signal);
      if ("ok" in reply) return this.show(reply.ok);
      byId("forms", HTMLElement).replaceChildren(failure(reply));
      byId("run", HTMLElement).replaceChildren();
    });
  }

  private show(found: Correspondence): void {
    const { stages, stepped } = found;
    const sections = (...names: (keyof typeof TITLES)[]) =>
      names.flatMap((name) => (stages[name] ? [element("h2", "", TITLES[name]), figure(stages[name])] : []));
    byId("forms", HTMLElement).replaceChildren(...sections("normal-form", "rules", "messages"));
    const run = stages.verdict ? figure(stages.verdict) : "";
    byId("run", HTMLElement).replaceChildren(judgement(found), run, ...sections("automaton", "transducer"));
    enliven(this.pane);
    for (const position of stepped?.positions ?? []) {
      for (const cell of this.pane.querySelectorAll(`[data-position="${position}"]`)) cell.classList.add("blamed");
    }
    this.statements = found.statements;
    this.editor.light("broken", this.ranges(stepped?.statements ?? []));
  }
}
