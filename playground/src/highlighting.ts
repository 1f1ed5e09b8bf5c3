// Colours for formula and automaton files. What a word means is for the solver to say.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";

const words = (list: string) => new Set(list.split(" "));
const OPENERS = words(
  "alphabet sets infinite words def include expect accept reject rule assert scenario " +
    "automaton version outputs registers states initial accepting class",
);
const LOGIC = words(
  "forall exists true false and or not xor in per id matches own next eventually always until unless " +
    "previously once historically since",
);
const NAME = /^[\p{L}_][\p{L}\p{N}\p{M}_]*/u;

const language = StreamLanguage.define<{ isAtStart: boolean }>({
  startState: () => ({ isAtStart: true }),
  token(stream, state) {
    if (stream.eatSpace()) return null;
    if (stream.match(/^#.*/)) return "comment";
    const wasAtStart = state.isAtStart;
    state.isAtStart = false;
    if (stream.match(/^"(\\.|[^"\\])*"?/)) return "string";
    if (stream.match(/^\d+/)) return "number";
    if (stream.match(/^some\s+id\b/)) return "keyword";
    if (stream.match(NAME)) {
      const word = stream.current();
      state.isAtStart = wasAtStart && word === "infinite";
      if (wasAtStart && OPENERS.has(word)) return "definitionKeyword";
      if (LOGIC.has(word)) return "keyword";
      return stream.peek() === "(" ? "macroName" : null;
    }
    const sign = stream.next() ?? "";
    state.isAtStart = ";{}".includes(sign);
    if ("∀∃∞⊤⊥".includes(sign)) return "keyword";
    return "()[]{},.;:".includes(sign) ? null : "operator";
  },
  languageData: { commentTokens: { line: "#" }, closeBrackets: { brackets: ["(", "[", '"'] } },
});

const colours = HighlightStyle.define([
  { tag: tags.comment, class: "tok-comment" },
  { tag: tags.definitionKeyword, class: "tok-opener" },
  { tag: tags.keyword, class: "tok-keyword" },
  { tag: tags.macroName, class: "tok-call" },
  { tag: tags.operator, class: "tok-operator" },
  { tag: [tags.string, tags.number], class: "tok-literal" },
]);

export const highlighting = [language, syntaxHighlighting(colours)];
