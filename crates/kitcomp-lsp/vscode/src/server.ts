// The language server, and the two questions of our own that it answers.

import * as vscode from "vscode";
import { LanguageClient, type Middleware } from "vscode-languageclient/node";

import type { Settings } from "./actions";

/** The server can tell how VS Code reads a file only once it is open, so each file with the name is opened first. */
const provideRenameEdits: Middleware["provideRenameEdits"] = async (document, position, newName, token, next) => {
  const command = "vscode.executeReferenceProvider";
  const mentions = await vscode.commands.executeCommand<vscode.Location[]>(command, document.uri, position);
  await Promise.allSettled(mentions.map(async ({ uri }) => vscode.workspace.openTextDocument(uri)));
  return next(document, position, newName, token);
};

export class Server {
  private client: LanguageClient | undefined;

  constructor(private readonly complain: (message: string) => void) {}

  async start({ program, sourceOptions }: Settings, outputChannel: vscode.OutputChannel): Promise<void> {
    const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "kmc" }));
    const command = { command: program, args: ["lsp", ...sourceOptions] };
    const middleware: Middleware = {
      provideRenameEdits,
      // The server refuses too, but VS Code would not show its reason.
      provideDocumentFormattingEdits: async (document, options, token, next) =>
        (await this.refusesMisread(document)) ? [] : next(document, options, token),
    };
    this.client = new LanguageClient("kitcomp", command, { documentSelector, outputChannel, middleware });
    await this.client.start();
  }

  async stop(): Promise<void> {
    const old = this.client;
    this.client = undefined;
    // A server that never started cannot be stopped either, and need not be.
    await old?.dispose().catch(() => undefined);
  }

  /** The sources that include a file, or `undefined` if the server cannot be asked. */
  async includersOf(file: string): Promise<string[] | undefined> {
    const uris = await this.ask<string[]>("kitcomp/includers", { uri: vscode.Uri.file(file).toString() });
    return uris?.map((uri) => vscode.Uri.parse(uri).fsPath);
  }

  /** Tells whether saving a document would spoil its file, and if so, tells the user why. */
  async refusesMisread(document: vscode.TextDocument): Promise<boolean> {
    const text = document.getText();
    let reason = await this.ask<string | null>("kitcomp/misreading", { uri: document.uri.toString(), text });
    // Without the server, the mark of a lost character is all there is to go by.
    if (reason === undefined && text.includes("\uFFFD")) {
      reason = `${document.fileName} has characters that VS Code could not read. Reopen it with its own encoding.`;
    }
    if (reason) this.complain(reason.replace("\nhelp:", ". Help:"));
    return Boolean(reason);
  }

  private async ask<T>(method: string, textDocument: object): Promise<T | undefined> {
    return this.client?.sendRequest<T>(method, { textDocument }).catch(() => undefined);
  }
}
