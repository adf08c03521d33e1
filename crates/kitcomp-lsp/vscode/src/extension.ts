// Joins VS Code to the language server and to the actions.

import * as vscode from "vscode";

import { Actions, cannotStart, type Editor, type Settings } from "./actions";
import { PreviewPanel } from "./panel";
import { Server } from "./server";

const server = new Server(complain);

export function activate(context: vscode.ExtensionContext): void {
  const output = vscode.window.createOutputChannel("kitcomp");
  const panel = new PreviewPanel(() => {
    actions.endPreview();
  });
  const actions = new Actions(editorWith(output, panel));
  // One restart at a time, however fast the settings change.
  let restarted = Promise.resolve();
  const restart = () => {
    panel.dispose();
    actions.endPreview();
    restarted = restarted.then(() => restartServer(output));
  };
  context.subscriptions.push(
    output,
    panel,
    { dispose: actions.endPreview.bind(actions) },
    command("burn", (file) => restarted.then(() => actions.burn(file))),
    command("build", (file) => restarted.then(() => actions.build(file))),
    command("preview", (file) => restarted.then(() => actions.preview(file))),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (["kitcomp.path", "kitcomp.sourceOptions"].some((name) => change.affectsConfiguration(name))) restart();
    }),
  );
  restart();
}

export function deactivate(): Promise<void> {
  return server.stop();
}

async function restartServer(output: vscode.OutputChannel): Promise<void> {
  await server.stop();
  if (!vscode.workspace.isTrusted) return;
  await server.start(settings(), output).catch((error: unknown) => {
    complain(cannotStart(settings().program, error));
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

function editorWith(output: vscode.OutputChannel, panel: PreviewPanel): Editor {
  return {
    settings,
    complain,
    save: saveUnlessMisread,
    chooseSource,
    print: (text) => {
      output.append(text);
      output.show(true);
    },
    browse: (address, source) => {
      panel.show(address, source).catch((error: unknown) => {
        complain(`Cannot show the preview at ${address} (${String(error)}).`);
      });
    },
  };
}

/** Every changed file is looked at, since a source may include a file of any name. */
async function saveUnlessMisread(): Promise<boolean> {
  for (const document of vscode.workspace.textDocuments.filter((open) => open.isDirty && !open.isUntitled)) {
    if (await server.refusesMisread(document)) return false;
  }
  return vscode.workspace.saveAll();
}

async function chooseSource(included: string): Promise<string | undefined> {
  const sources = await server.includersOf(included);
  if (!sources?.length) {
    const why = sources ? "No source was found that includes this file." : "kitcomp's language server is not running.";
    complain(`${why} Open the .kmc file, and run the command there.`);
    return undefined;
  }
  const items = sources.map((path) => ({ label: vscode.workspace.asRelativePath(path), path }));
  return (await vscode.window.showQuickPick(items, { title: "These sources include this file. Which is meant?" }))?.path;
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
