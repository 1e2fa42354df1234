import { execFile } from "node:child_process";
import * as path from "node:path";
import * as vscode from "vscode";
import { nearestProject } from "./projects";
import { tiogaCommand } from "./settings";

export function registerDebugger(): vscode.Disposable[] {
  return [
    vscode.debug.registerDebugConfigurationProvider("tioga", { resolveDebugConfiguration }),
    vscode.debug.registerDebugAdapterDescriptorFactory("tioga", { createDebugAdapterDescriptor }),
  ];
}

/** Fills in what a launch leaves out, so that F5 works with no launch.json. */
async function resolveDebugConfiguration(
  folder: vscode.WorkspaceFolder | undefined,
  given: Partial<vscode.DebugConfiguration>,
): Promise<vscode.DebugConfiguration | undefined> {
  // The editor says nothing when an adapter fails to start.
  const { program } = tiogaCommand(folder);
  if (!(await starts(program, folder))) {
    void vscode.window.showErrorMessage(`Cannot start "${program}". Put tioga on PATH, or give its full path in the setting tioga.path.`);
    return undefined;
  }
  const project: unknown = given.project ?? currentProject(folder);
  if (project === undefined) {
    void vscode.window.showErrorMessage(
      "There is no tioga.toml or game.ini here. Open a script of the project, or set `project` in launch.json.",
    );
    return undefined;
  }
  return { ...given, type: "tioga", request: given.request ?? "launch", name: given.name ?? "Debug in ScummVM", project };
}

function starts(program: string, folder: vscode.WorkspaceFolder | undefined): Promise<boolean> {
  return new Promise((resolve) => execFile(program, ["--version"], { cwd: folder?.uri.fsPath }, (error) => resolve(!error)));
}

function currentProject(folder: vscode.WorkspaceFolder | undefined): string | undefined {
  const file = vscode.window.activeTextEditor?.document.uri;
  const ofFile = file && path.isAbsolute(file.fsPath) ? nearestProject(path.dirname(file.fsPath)) : undefined;
  return ofFile ?? (folder && nearestProject(folder.uri.fsPath));
}

function createDebugAdapterDescriptor({ workspaceFolder }: vscode.DebugSession): vscode.DebugAdapterDescriptor {
  const { program, env } = tiogaCommand(workspaceFolder);
  return new vscode.DebugAdapterExecutable(program, ["dap"], { env, cwd: workspaceFolder?.uri.fsPath });
}
