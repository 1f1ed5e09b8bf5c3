// Completion and hover, from the same code as in the language server.

import { type CompletionContext, type CompletionResult, autocompletion } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { type EditorView, type Tooltip, hoverTooltip } from "@codemirror/view";

import { element, prose } from "./dom";
import { pointOf, spanOf } from "./positions";
import type { Context, Description } from "./protocol";
import { ask } from "./solver";

const NAME = /[\p{L}_][\p{L}\p{N}\p{M}_]*$/u;
/** These tasks solve nothing, and the editor drops a late answer by itself. */
const NEVER = new AbortController().signal;

function card({ code, meaning }: Description): HTMLElement {
  return element("div", "description", element("pre", "", code), element("div", "", ...prose(meaning)));
}

export function assistance(context: () => Context): Extension {
  async function complete({ state, pos, explicit }: CompletionContext): Promise<CompletionResult | null> {
    const before = state.sliceDoc(state.doc.lineAt(pos).from, pos);
    const typed = NAME.exec(before.slice(-100))?.[0] ?? "";
    // A single letter is mostly a variable.
    if (before.includes("#") || (typed.length < 2 && !explicit)) return null;
    const reply = await ask(context(), { kind: "complete", point: pointOf(state.doc, pos) }, NEVER);
    if (!("ok" in reply)) return null;
    const options = reply.ok.map((found) => ({ label: found.label, detail: found.kind, info: () => card(found) }));
    return { from: pos - typed.length, options, validFor: /^[\p{L}\p{N}\p{M}_]*$/u };
  }

  async function hover({ state }: EditorView, offset: number): Promise<Tooltip | null> {
    const reply = await ask(context(), { kind: "hover", point: pointOf(state.doc, offset) }, NEVER);
    if (!("ok" in reply) || !reply.ok) return null;
    const [range, description] = reply.ok;
    const { from, to } = spanOf(state.doc, range);
    return { pos: from, end: to, above: true, create: () => ({ dom: card(description) }) };
  }

  return [autocompletion({ override: [complete], icons: false }), hoverTooltip(hover, { hoverTime: 600 })];
}
