// Runs the grammar in the engine that VS Code uses.
import fs from "node:fs";
import { createRequire } from "node:module";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const require = createRequire(import.meta.url);
await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => require("../syntaxes/sci.tmLanguage.json"),
});
const grammar = await registry.loadGrammar("source.sci");

/** Each token's text and innermost scope, and whether a string, comment or block was still open at the end. */
export function tokenize(text) {
  const tokens = [];
  let state = textmate.INITIAL;
  for (const line of text.split(/\r\n?|\n/)) {
    const result = grammar.tokenizeLine(line, state);
    state = result.ruleStack;
    for (const { startIndex, endIndex, scopes } of result.tokens) {
      tokens.push({ text: line.slice(startIndex, endIndex), scope: scopes.at(-1).replace(/\.sci$/, "") });
    }
  }
  return { tokens, open: state.depth > 1 };
}
