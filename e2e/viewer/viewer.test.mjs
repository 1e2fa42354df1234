// One process, so that the browser starts once.
import "./bytecode.mjs";
import "./embedding.mjs";
import "./text.mjs";
