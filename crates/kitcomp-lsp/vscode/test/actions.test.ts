// The commands, with the real program that KITCOMP names and a stand-in for VS Code.

import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type TestContext, test } from "node:test";

import { Actions, type Editor } from "../src/actions";
import { relay, selfContained } from "../src/page";

const NAME = "-a $(mkdir x) `b` ${command:c} 'd\" & ü";

class Desk implements Editor {
  readonly folder: string;
  readonly source: string;
  readonly actions = new Actions(this);
  readonly chosen = { program: process.env.KITCOMP ?? "kitcomp", port: "sim", sourceOptions: ["-DX=7"] };
  readonly complaints: string[] = [];
  readonly pages: string[] = [];
  printed = "";
  unsaved: string | undefined = "Macro: 0\n  #P X, 1\n";
  choice: string | undefined;

  constructor(context: TestContext) {
    const scratch = mkdtempSync(join(tmpdir(), "kitcomp-"));
    this.folder = join(scratch, NAME);
    this.source = join(this.folder, `${NAME}.kmc`);
    mkdirSync(this.folder);
    context.after(() => {
      this.actions.endPreview();
      rmSync(scratch, { recursive: true });
    });
  }

  settings = () => this.chosen;
  chooseSource = () => Promise.resolve(this.choice);
  print = (text: string) => (this.printed += text);
  complain = (message: string) => this.complaints.push(message);
  browse = (address: string) => this.pages.push(address);

  save() {
    if (this.unsaved) writeFileSync(this.source, this.unsaved);
    return Promise.resolve(this.unsaved !== undefined);
  }
}

function atDesk(name: string, body: (desk: Desk) => Promise<void>): void {
  void test(name, (context) => body(new Desk(context)));
}

atDesk("F5 saves, builds and burns a file whose name would trouble a shell", async (desk) => {
  await desk.actions.burn(desk.source);
  assert.deepEqual(desk.complaints, []);
  assert.match(desk.printed, /verified/);
  assert.deepEqual(readdirSync(desk.folder).sort(), [`${NAME}.eep`, `${NAME}.kmc`]);
});

atDesk("a second F5 is refused while the first runs", async (desk) => {
  await Promise.all([desk.actions.burn(desk.source), desk.actions.burn(desk.source)]);
  assert.deepEqual(desk.complaints, ["kitcomp is still building or burning."]);
  assert.equal(desk.printed.match(/^> kitcomp/gm)?.length, 1);
});

atDesk("an include file stands for the source that is chosen, and for none unasked", async (desk) => {
  await desk.actions.burn(join(desk.folder, "PARTS.KMI"));
  assert.equal(desk.printed, "");
  desk.choice = desk.source;
  await desk.actions.build(join(desk.folder, "PARTS.KMI"));
  assert.ok(readdirSync(desk.folder).includes(`${NAME}.eep`));
  assert.doesNotMatch(desk.printed, /verified/);
});

atDesk("a fault, a missing program and a failed save are each named once", async (desk) => {
  desk.unsaved = "X = NONE\nY = NONE\n";
  await desk.actions.burn(desk.source);
  assert.match(desk.printed, /error\[E015\]/);
  desk.chosen.program = join(desk.folder, "none");
  await desk.actions.preview(desk.source);
  desk.unsaved = undefined;
  await desk.actions.burn(desk.source);
  assert.match(desk.complaints.join("\n"), /^kitcomp failed on .*\nCannot start .*kitcomp\.path\.\nA file could not be saved.*$/);
});

atDesk("a preview is served once, however often it is asked for", async (desk) => {
  desk.chosen.sourceOptions.push("--listen=0");
  await desk.actions.preview(desk.source);
  await desk.actions.preview(desk.source);
  const [page = ""] = desk.pages;
  assert.deepEqual(desk.pages, [page, page]);
  assert.match(await (await fetch(page)).text(), /<html/);
});

function withScriptsUnpacked(text: string): string {
  const unpack = (_: string, packed: string) => `\n${withScriptsUnpacked(Buffer.from(packed, "base64").toString())}`;
  return text.replace(/data:text\/javascript;[^,]*,([\w+/=]*)/g, unpack);
}

atDesk("the panel's page needs no server but the one that its requests are passed on to", async (desk) => {
  desk.chosen.sourceOptions.push("--listen=0");
  await desk.actions.preview(desk.source);
  const [address = ""] = desk.pages;
  const page = await selfContained(address);
  assert.match(withScriptsUnpacked(page), /export class Server/);
  assert.doesNotMatch(withScriptsUnpacked(page), /^import [^;]*"[./]/m);
  assert.doesNotMatch(page, /<(script|link)[^>]*(src|href)="(?!data:)/);
  const reply = await relay(address, { id: 7, path: "/restart", method: "POST" });
  assert.deepEqual([reply.id, reply.status], [7, 200]);
  // The same server under another name is another origin.
  assert.deepEqual(await relay(address, { id: 8, path: address.replace("127.0.0.1", "localhost") }), { id: 8 });
});
