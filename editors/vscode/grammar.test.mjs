// Runs the grammar in the tokenizer that VS Code uses.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const read = (/** @type {string} */ path) => readFileSync(new URL(path, import.meta.url));

await oniguruma.loadWASM(read("node_modules/vscode-oniguruma/release/onig.wasm"));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => JSON.parse(read("emso.tmLanguage.json").toString()),
});
const grammar = await registry.loadGrammar("source.emso");

test("keywords, names, quotes and comments get their scopes", () => {
  const line = 'alphabet rule, "a # b"; rule öffnen: ∀x next_up(x) -> always true # why';
  const tokens = grammar?.tokenizeLine(line, null).tokens ?? [];
  const scoped = tokens.flatMap(({ startIndex, endIndex, scopes: [, scope] }) =>
    scope ? `${line.slice(startIndex, endIndex)} ${scope.split(".")[0]}` : [],
  );
  assert.deepEqual(scoped, [
    "alphabet storage",
    '"a # b" string',
    "rule storage",
    "öffnen entity",
    "∀ keyword",
    "next_up entity",
    "-> keyword",
    "always keyword",
    "true constant",
    "# why comment",
  ]);
});
