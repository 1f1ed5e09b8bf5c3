// The verdict on the file, in its pane and in the editor.

import { type Tone, button, byId, counted, element, failure, figure, headline, prose } from "./dom";
import type { Editor } from "./editor";
import { Latest, TYPING_PAUSE_MS } from "./latest";
import type { Answered, Checked, Context, Failure, Mark } from "./protocol";
import { ask } from "./solver";

const MEANINGS = { sat: "The rules have a model.", unsat: "No word keeps all the rules.", unknown: "" };
const TONES: Partial<Record<Mark["kind"], Tone>> = { holds: "sat", fails: "unsat", vacuous: "unsat" };
/** What is decided within this time is shown without waiting for the rest. */
const FIRST_LOOK_SECONDS = 0.8;

const isDecided = ({ report, answers }: Checked) =>
  report.verdict !== "unknown" && answers.every(({ mark }) => mark.kind !== "unknown");

function answerRow({ title, summary, figure: drawn, mark }: Answered): HTMLElement {
  const [, verdict = "", grounds = ""] = /^([^ ,]*),? ?(.*)/s.exec(summary) ?? [];
  const example = mark.kind === "fails" ? "on this counterexample" : "on this example";
  const line = [
    element("span", `badge ${TONES[mark.kind] ?? "unknown"}`, verdict),
    element("code", "title", title),
    element("span", "hint", drawn ? example : grounds),
  ];
  return drawn
    ? element("details", "answer", element("summary", "", ...line), figure(drawn.html))
    : element("p", "answer", ...line);
}

export class VerdictPane {
  private readonly output = byId("verdict-output", HTMLElement);
  private readonly latest = new Latest(this.output);

  constructor(
    private readonly editor: Editor,
    private readonly foundModel: (word: string | null) => void,
  ) {}

  update(context: Context): void {
    this.summarise("pending", "solving…");
    this.latest.start(TYPING_PAUSE_MS, async (signal) => {
      const errors = await ask(context, { kind: "errors" }, signal);
      this.editor.mark("ok" in errors ? errors.ok : []);
      if (!("ok" in errors)) return this.fail(errors);
      if (errors.ok.some(({ kind }) => kind === "error")) return this.showErrors(errors.ok);
      let checked = await ask({ ...context, seconds: FIRST_LOOK_SECONDS }, { kind: "check" }, signal);
      if (!("ok" in checked) || !isDecided(checked.ok)) {
        if ("ok" in checked) this.showDecided(checked.ok);
        checked = await ask(context, { kind: "check" }, signal);
      }
      if (!("ok" in checked)) return this.fail(checked);
      const marks = this.show(checked.ok);
      const findings = await ask(context, { kind: "lint" }, signal);
      if (!("ok" in findings) || findings.ok.length === 0) return;
      this.editor.mark([...marks, ...findings.ok]);
      this.output.append(element("h2", "", "Lint"), this.list(findings.ok));
    });
  }

  /** The badge that stays in view whichever tab is open. */
  private summarise(tone: Tone | "pending", text: string): void {
    const badge = byId("summary", HTMLElement);
    badge.className = `badge ${tone}`;
    badge.textContent = text;
    this.output.classList.toggle("stale", tone === "pending");
  }

  private fail(reply: Failure): void {
    this.summarise(reply.verdict === "error" ? "unsat" : "unknown", reply.verdict);
    this.output.replaceChildren(failure(reply));
  }

  private list(marks: Mark[]): HTMLElement {
    const item = ({ range: { start }, message }: Mark) => {
      const place = button("place", () => this.editor.goTo(start), `line ${start.line + 1}`);
      return element("li", "", place, element("span", "", ...prose(message)));
    };
    return element("ul", "findings", ...marks.map(item));
  }

  private showErrors(errors: Mark[]): void {
    const text = counted(errors.length, "error");
    this.summarise("unsat", text);
    this.output.replaceChildren(headline("unsat", text), this.list(errors));
  }

  /** Shows what a first look has found, while the search goes on. */
  private showDecided({ marks, answers }: Checked): void {
    const all = [...marks, ...answers.map(({ mark }) => mark)];
    this.editor.mark(all.filter(({ kind }) => kind !== "unknown"));
    const row = (answer: Answered) =>
      answerRow(answer.mark.kind === "unknown" ? { ...answer, summary: "solving…" } : answer);
    this.output.replaceChildren(headline("unknown", "solving…", "An edit cancels it."), ...answers.map(row));
    this.output.classList.remove("stale");
  }

  private show({ report: { verdict, reason }, figure: drawn, marks, answers }: Checked): Mark[] {
    const failing = answers.filter(({ mark }) => mark.kind === "fails").length;
    const open = answers.filter(({ mark }) => mark.kind === "unknown").length;
    if (verdict === "sat" && failing > 0) this.summarise("unsat", `sat, ${failing} failing`);
    else if (verdict === "sat" && open > 0) this.summarise("unknown", `sat, ${open} unknown`);
    else this.summarise(verdict, verdict);

    const all = [...marks, ...answers.map(({ mark }) => mark)];
    this.editor.mark(all);
    const rows = answers.map(answerRow);
    // A counterexample says more than an example, and that more than just any model.
    const pictured = answers.filter((answer) => answer.figure);
    const featured = pictured.find(({ mark }) => mark.kind === "fails") ?? pictured[0];
    if (featured) rows[answers.indexOf(featured)]?.toggleAttribute("open");
    this.output.replaceChildren(
      headline(verdict, verdict, reason ?? MEANINGS[verdict]),
      this.list(marks.filter(({ kind }) => kind === "fails")),
      ...rows,
      drawn && !(featured && verdict === "sat") ? figure(drawn.html) : "",
    );
    this.foundModel((featured?.figure ?? drawn)?.word ?? null);
    return all;
  }
}
