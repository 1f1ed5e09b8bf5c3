// The editor, and what is marked in its text.

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType, keymap, lineNumbers } from "@codemirror/view";

import { assistance } from "./assistance";
import { element, prose } from "./dom";
import { highlighting } from "./highlighting";
import { offsetOf, pointOf, spanOf } from "./positions";
import type { Context, Mark, Point, Range } from "./protocol";

const SEVERITIES: Record<Mark["kind"], Diagnostic["severity"]> = {
  error: "error",
  core: "error",
  "expected-core": "info",
  fails: "error",
  vacuous: "error",
  holds: "hint",
  unknown: "info",
  lint: "warning",
};
const BADGES: Partial<Record<Mark["kind"], string>> = {
  holds: "✓ holds",
  fails: "✗ fails",
  vacuous: "✗ vacuous",
  unknown: "? unknown",
};

class Badge extends WidgetType {
  constructor(readonly kind: Mark["kind"]) {
    super();
  }

  override eq(other: Badge): boolean {
    return other.kind === this.kind;
  }

  toDOM(): HTMLElement {
    return element("span", `inlay inlay-${this.kind}`, BADGES[this.kind] ?? "");
  }
}

/** Decorations that are replaced as a whole. An edit removes them, since they were about another text. */
function layer() {
  const replace = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (old, { effects, docChanged }) =>
      effects.find((effect) => effect.is(replace))?.value ?? (docChanged ? Decoration.none : old),
    provide: (self) => EditorView.decorations.from(self),
  });
  return { replace, field };
}

export interface Listeners {
  context(): Context;
  edited(): void;
  /** The pointer or the caret has moved there. */
  pointed(point: Point): void;
}

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;
  private readonly layers = { badges: layer(), pointed: layer(), broken: layer() };

  constructor(parent: HTMLElement, listeners: Listeners) {
    const point = (offset: number) => listeners.pointed(pointOf(this.view.state.doc, offset));
    // Tab is not bound, so that it leaves the editor.
    this.extensions = [
      lineNumbers(),
      history(),
      bracketMatching(),
      closeBrackets(),
      highlighting,
      assistance(listeners.context),
      keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      Object.values(this.layers).map(({ field }) => field),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "The file" }),
      EditorView.domEventHandlers({ mousemove: (event, view) => point(view.posAtCoords(event, false)) }),
      EditorView.updateListener.of(({ docChanged, selectionSet, state }) => {
        if (docChanged) listeners.edited();
        else if (selectionSet) point(state.selection.main.head);
      }),
    ];
    this.view = new EditorView({ parent });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  open(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
  }

  goTo(point: Point): void {
    this.view.dispatch({ selection: { anchor: offsetOf(this.view.state.doc, point) }, scrollIntoView: true });
    this.view.focus();
  }

  mark(marks: Mark[]): void {
    const { state } = this.view;
    const diagnostics = marks.map(({ kind, range, message }) => ({
      ...spanOf(state.doc, range),
      severity: SEVERITIES[kind],
      markClass: `mark-${kind}`,
      message,
      renderMessage: () => element("span", "", ...prose(message)),
    }));
    const badges = marks.flatMap(({ kind, range }) => {
      const { from, to } = spanOf(state.doc, range);
      const end = state.sliceDoc(to, to + 1) === ";" ? to + 1 : to;
      return kind in BADGES && from < to ? Decoration.widget({ widget: new Badge(kind), side: 1 }).range(end) : [];
    });
    const effects = this.layers.badges.replace.of(Decoration.set(badges, true));
    this.view.dispatch(setDiagnostics(state, diagnostics), { effects });
  }

  /** Lights up these ranges, in place of those that were lit for the same reason. */
  light(reason: "pointed" | "broken", ranges: Range[]): void {
    const spans = ranges.map((range) => spanOf(this.view.state.doc, range)).filter(({ from, to }) => from < to);
    const lit = spans.map(({ from, to }) => Decoration.mark({ class: `source-${reason}` }).range(from, to));
    this.view.dispatch({ effects: this.layers[reason].replace.of(Decoration.set(lit, true)) });
  }
}
