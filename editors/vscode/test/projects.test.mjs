import assert from "node:assert/strict";
import path from "node:path";
import test from "node:test";
import { scratch } from "../../../e2e/support.mjs";
import { looksLikeHeader, nearestProject } from "../out/projects.js";

test("the nearest project is found in any letter case", () => {
  const root = scratch({ "outer/tioga.toml": "", "outer/inner/GAME.INI": "", "outer/inner/src/a.sc": "" });
  assert.equal(nearestProject(path.join(root, "outer/inner/src")), path.join(root, "outer/inner"));
  assert.equal(nearestProject(path.join(root, "outer/missing")), path.join(root, "outer"));
  assert.equal(nearestProject(root), undefined);
});

test("SCI headers are told from shell scripts", () => {
  for (const header of [";;; Sierra Script 1.0", "\r\n(define A 1)", "/* sci.sh */", "#ifdef SCI_0\n"]) {
    assert.ok(looksLikeHeader(header), header);
  }
  for (const script of ["#!/bin/sh\n", "# define things\n", "(cd src && make)", ""]) {
    assert.ok(!looksLikeHeader(script), script);
  }
});
