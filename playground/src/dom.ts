// Builds elements. Strings always become text; only the solver's figures are parsed as HTML.

import type { Failure, Html } from "./protocol";

type Child = Node | string;

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function byId<T extends HTMLElement>(id: string, type: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no #${id}`);
  return found;
}

export function figure(html: Html): HTMLElement {
  const made = element("div", "figure");
  made.innerHTML = html;
  return made;
}

export function button(className: string, action: () => void, ...children: Child[]): HTMLButtonElement {
  const made = element("button", className, ...children);
  made.type = "button";
  made.addEventListener("click", action);
  return made;
}

/** Backticks mark code, as in all of the solver's messages. */
export function prose(text: string): Child[] {
  return text.split("`").map((piece, index) => (index % 2 ? element("code", "", piece) : piece));
}

export type Tone = "sat" | "unsat" | "unknown";

export function headline(tone: Tone, word: string, text = ""): HTMLElement {
  return element("p", "headline", element("span", `badge ${tone}`, word), " ", element("span", "", ...prose(text)));
}

export function failure({ verdict, reason }: Failure): HTMLElement {
  return headline(verdict === "error" ? "unsat" : "unknown", verdict, reason);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
