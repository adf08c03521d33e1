import { basename } from "node:path";
import * as vscode from "vscode";

import { type PageRequest, relay, selfContained } from "./page";

/** The one panel beside the source, in which the preview is shown. */
export class PreviewPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private address = "";

  constructor(private readonly onClosed: () => void) {}

  async show(address: string, source: string): Promise<void> {
    const page = await selfContained(address);
    this.address = address;
    this.panel ??= this.open();
    this.panel.title = `Preview ${basename(source)}`;
    this.panel.webview.html = page;
    this.panel.reveal(undefined, true);
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private open(): vscode.WebviewPanel {
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const abilities = { enableScripts: true, localResourceRoots: [] };
    const panel = vscode.window.createWebviewPanel("kitcomp.preview", "Preview", place, abilities);
    const { webview } = panel;
    webview.onDidReceiveMessage(async (request: PageRequest) => {
      await webview.postMessage(await relay(this.address, request));
    });
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.onClosed();
    });
    return panel;
  }
}
