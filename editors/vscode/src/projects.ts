// Recognises Tioga's projects and headers. Needs no editor.
import * as fs from "node:fs";
import * as path from "node:path";

/** The files that make a folder a project, in any letter case. */
export const PROJECT_GLOB = "**/{[tT][iI][oO][gG][aA].[tT][oO][mM][lL],[gG][aA][mM][eE].[iI][nN][iI]}";
const PROJECT_FILE = /^(tioga\.toml|game\.ini)$/i;

/** The nearest project at or above `folder`. */
export function nearestProject(folder: string): string | undefined {
  if (fileNames(folder).some((name) => PROJECT_FILE.test(name))) {
    return folder;
  }
  const parent = path.dirname(folder);
  return parent === folder ? undefined : nearestProject(parent);
}

function fileNames(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    // A folder that cannot be listed may still lie inside a project.
    return [];
  }
}

/** Whether text starts as an SCI header does, and as no shell script can. */
export function looksLikeHeader(text: string): boolean {
  return /^\s*(;|\/\/|\/\*|#ifn?def\s|\(\s*(define|enum|include|macro|extern|selectors)\s)/.test(text);
}
