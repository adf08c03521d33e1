// Joins VS Code to the language server and to the actions.

import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { Actions, cannotStart, type Editor, type Settings } from "./actions";

let client: LanguageClient | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const output = vscode.window.createOutputChannel("kitcomp");
  const actions = new Actions(editorWith(output));
  // One restart at a time, however fast the settings change.
  let restarted = Promise.resolve();
  const restart = () => {
    actions.endPreview();
    restarted = restarted.then(() => restartServer(output));
  };
  context.subscriptions.push(
    output,
    { dispose: actions.endPreview.bind(actions) },
    command("burn", (file) => actions.burn(file)),
    command("build", (file) => actions.build(file)),
    command("preview", (file) => actions.preview(file)),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (["kitcomp.path", "kitcomp.sourceOptions"].some((name) => change.affectsConfiguration(name))) restart();
    }),
  );
  restart();
}

export async function deactivate(): Promise<void> {
  const old = client;
  client = undefined;
  // A server that never started cannot be stopped either, and need not be.
  await old?.dispose().catch(() => undefined);
}

async function restartServer(outputChannel: vscode.OutputChannel): Promise<void> {
  await deactivate();
  if (!vscode.workspace.isTrusted) return;
  const { program, sourceOptions } = settings();
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "kmc" }));
  const server = { command: program, args: ["lsp", ...sourceOptions] };
  client = new LanguageClient("kitcomp", server, { documentSelector, outputChannel });
  await client.start().catch((error: unknown) => {
    complain(cannotStart(program, error));
  });
}

/** A button in an editor's title names that editor's file; a key or the palette names none. */
function command(name: string, act: (file: string) => Promise<void>): vscode.Disposable {
  return vscode.commands.registerCommand(`kitcomp.${name}`, async (clicked: unknown) => {
    const active = vscode.window.activeTextEditor?.document;
    const uri = clicked instanceof vscode.Uri ? clicked : active?.languageId === "kmc" ? active.uri : undefined;
    if (!vscode.workspace.isTrusted) complain("kitcomp runs only in a trusted workspace.");
    else if (uri?.scheme === "file") await act(uri.fsPath);
    else complain("Open a .kmc file first, or save this one.");
  });
}

function editorWith(output: vscode.OutputChannel): Editor {
  return {
    settings,
    complain,
    save: async () => vscode.workspace.saveAll(),
    chooseSource: async () => {
      const found = await vscode.workspace.findFiles("**/*.{kmc,KMC}");
      const open = vscode.workspace.textDocuments.filter((document) => /\.kmc$/i.test(document.fileName));
      const paths = new Set([...open.map((document) => document.fileName), ...found.map((uri) => uri.fsPath)]);
      const items = [...paths].map((path) => ({ label: vscode.workspace.asRelativePath(path), path }));
      return (await vscode.window.showQuickPick(items, { title: "Which source includes this file?" }))?.path;
    },
    print: (text) => {
      output.append(text);
      output.show(true);
    },
    browse: (address) => void vscode.env.openExternal(vscode.Uri.parse(address)),
  };
}

function settings(): Settings {
  const all = vscode.workspace.getConfiguration("kitcomp");
  return {
    // Explorer's "Copy as path" adds quotes.
    program: all.get<string>("path")?.replace(/^"(.*)"$/, "$1") || "kitcomp",
    port: all.get("port", ""),
    sourceOptions: all.get("sourceOptions", []),
  };
}

/** A notification takes `[text](target)` for a link, and a file's name could look like one. */
function complain(message: string): void {
  void vscode.window.showErrorMessage(message.replaceAll("](", "] ("));
}
