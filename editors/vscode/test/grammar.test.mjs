import assert from "node:assert/strict";
import test from "node:test";
import { tokenize } from "./tokenize.mjs";

/** Checks the scope of every token that has one. */
function check(text, expected) {
  const { tokens, open } = tokenize(text);
  const scoped = tokens.filter(({ scope }) => scope !== "source" && scope !== "meta.asm");
  assert.deepEqual(scoped.map((token) => `${token.text} ${token.scope}`), expected);
  assert.equal(open, false);
}

test("declarations", () => {
  check("(script# 110)", ["script# storage.type", "110 constant.numeric"]);
  check("(include game.sch)", ["include keyword.control.import", "game.sch string.unquoted"]);
  check("(class Door kindof Prop)", [
    "class storage.type",
    "Door entity.name.type",
    "kindof storage.modifier",
    "Prop entity.other.inherited-class",
  ]);
  check("(macro (Swap a &tmp t))", ["macro storage.type", "Swap entity.name.function", "&tmp storage.modifier"]);
  check("(define LIMIT $7f)", ["define storage.type", "LIMIT variable.other.constant", "$7f constant.numeric"]);
});

test("calls and sends", () => {
  check("(Wait -1)", ["Wait entity.name.function.call", "-1 constant.numeric"]);
  check("(Door new: #cue (self x?))", [
    "new: entity.name.function.selector",
    "#cue constant.other.selector",
    "self variable.language",
    "x? variable.other.property",
  ]);
  check("(if (u<= a %101) else @b)", [
    "if keyword.control",
    "u<= keyword.operator",
    "%101 constant.numeric",
    "else keyword.control",
    "@ keyword.operator.address",
  ]);
});

test("no part of a name is taken for a keyword or a number", () => {
  check("(iffy b-moveCnt dungeon# room-1 selfish elsewhere macro)", []);
});

test("a character or an escape opens no string or comment", () => {
  check('`{ `" `; `^s `#10', ["`{", '`"', "`;", "`^s", "`#10"].map((text) => `${text} constant.character`));
  check("{a;\\}\nb}", [
    "{ string.quoted.other",
    "a; string.quoted.other",
    "\\} constant.character.escape",
    "b string.quoted.other",
    "} string.quoted.other",
  ]);
});

test("assembly", () => {
  check("(asm\n top: pushi #init\n  eq?\n  bnt top)", [
    "asm keyword.control",
    "top: entity.name.label",
    "pushi support.function.mnemonic",
    "#init constant.other.selector",
    "eq? support.function.mnemonic",
    "bnt support.function.mnemonic",
  ]);
});

test("headers in SCI Companion's notation", () => {
  check("#ifdef SCI_0 // {\n#endif", [
    "#ifdef keyword.control.directive",
    "SCI_0 variable.other.constant",
    "// { comment.line.double-slash",
    "#endif keyword.control.directive",
  ]);
});

test("interfaces", () => {
  check("(classes Obj 0) ; renamed", ["classes storage.type", "0 constant.numeric", "; renamed comment.line.semicolon"]);
});
