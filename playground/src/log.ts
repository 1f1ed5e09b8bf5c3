// Judges a log, and lists its violations. The log never leaves the browser.

import { byId, counted, element, failure, headline, prose } from "./dom";
import type { Editor } from "./editor";
import { Latest, TYPING_PAUSE_MS } from "./latest";
import type { Context, Judged, LogFlags, Range, Statement } from "./protocol";
import { ask } from "./solver";

function flags(form: HTMLFormElement): LogFlags {
  const fields = new FormData(form);
  const column = (name: string) => String(fields.get(name)).trim() || null;
  return {
    letter: column("letter"),
    data: column("data"),
    order_by: column("order_by"),
    no_header: fields.has("no_header"),
    skip_unknown: fields.has("skip_unknown"),
    fresh_if_missing: fields.has("fresh_if_missing"),
  };
}

/** Where a statement stands, unless it is in an included file. */
function rangeOf({ file, line, text }: Statement, context: Context): Range | [] {
  const own = text.split("\n");
  const character = context.files[context.name]?.split("\n")[line - 1]?.indexOf(own[0] ?? "") ?? -1;
  if (file !== context.name || character < 0) return [];
  const end = (own.length === 1 ? character : 0) + (own.at(-1)?.length ?? 0);
  return { start: { line: line - 1, character }, end: { line: line + own.length - 2, character: end } };
}

function violationsOf(judged: Judged, statements: Statement[], count: number, context: Context): Node[] {
  const key = JSON.stringify(statements);
  const shown = judged.violations?.filter((violation) => JSON.stringify(violation.statements) === key) ?? [];
  const rows = shown.flatMap(({ positions, lines, ids }) =>
    positions.map((position, index) => {
      const line = lines[index];
      const cells = [
        element("td", "number", String(position)),
        element("td", "number", String(line ?? "")),
        element("td", "code", ids[index] ?? ""),
        element("td", "code long", judged.excerpts[line ?? 0] ?? ""),
      ];
      return element("tr", index + 1 < positions.length ? "continued" : "", ...cells);
    }),
  );
  const headings = ["event", "line", "id", "in the log"].map((text, index) => element("th", index < 2 ? "number" : "", text));
  const table = element("table", "", element("thead", "", element("tr", "", ...headings)), element("tbody", "", ...rows));
  const places = statements.map(({ file, line }) => (file === context.name ? `line ${line}` : `${file}:${line}`));
  return [
    element("h2", "", counted(count, "violation"), places.length > 0 ? ` of ${places.join(", ")}` : ""),
    ...statements.map(({ text }) => element("p", "line", element("code", "", text))),
    ...(rows.length > 0 ? [element("div", "scroll", table)] : []),
    ...(count > shown.length ? [element("p", "hint", `… and ${(count - shown.length).toLocaleString("en")} more`)] : []),
  ];
}

function report(judged: Judged, name: string, context: Context): Node[] {
  const counts = judged.counts ?? [];
  const total = counts.reduce((sum, { count }) => sum + count, 0);
  const isBlamed = counts.every(({ statements }) => statements.length === 1);
  const first = {
    model: () => headline("sat", "no violations", `${name} keeps every rule.`),
    "not a model": () => headline("unsat", counted(total, "violation"), `in ${name}.${isBlamed ? "" : ` ${judged.reason}.`}`),
    unknown: () => headline("unknown", "unknown", judged.reason),
  }[judged.verdict]();
  return [
    first,
    ...(judged.notes ?? []).map((note) => element("p", "hint", ...prose(note))),
    ...counts.flatMap(({ statements, count }) => violationsOf(judged, statements, count, context)),
  ];
}

export class LogPane {
  private readonly output = byId("log-output", HTMLElement);
  private readonly form = byId("log-flags", HTMLFormElement);
  private readonly latest = new Latest(this.output);
  log: File | undefined;

  constructor(
    private readonly editor: Editor,
    changed: () => void,
  ) {
    const chooser = byId("log-file", HTMLInputElement);
    byId("choose-log", HTMLButtonElement).addEventListener("click", () => chooser.click());
    chooser.addEventListener("change", () => {
      this.log = chooser.files?.[0] ?? this.log;
      // The same file can then be chosen again.
      chooser.value = "";
      changed();
    });
    this.form.addEventListener("input", changed);
    this.form.addEventListener("submit", (event) => event.preventDefault());
  }

  stop(): void {
    this.latest.cancel();
  }

  update(context: Context): void {
    const { log } = this;
    if (!log) return;
    this.latest.start(TYPING_PAUSE_MS, async (signal) => {
      const reply = await ask(context, { kind: "log", ...flags(this.form) }, signal, log);
      if (!("ok" in reply)) return this.output.replaceChildren(failure(reply));
      this.output.replaceChildren(...report(reply.ok, log.name, context));
      const broken = reply.ok.counts?.flatMap(({ statements }) => statements) ?? [];
      this.editor.light("broken", broken.flatMap((statement) => rangeOf(statement, context)));
    });
  }
}
