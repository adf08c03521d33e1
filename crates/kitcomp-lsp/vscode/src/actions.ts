// What the commands do. It knows VS Code only as an `Editor`, so that tests can run it with the real program.

import { type ChildProcess, spawn } from "node:child_process";
import { basename, dirname, extname } from "node:path";

export interface Settings {
  program: string;
  port: string;
  sourceOptions: string[];
}

export interface Editor {
  settings(): Settings;
  /** Saves every changed file, and tells whether that worked. */
  save(): Promise<boolean>;
  /** Asks which of the sources that include a file is meant. */
  chooseSource(included: string): Promise<string | undefined>;
  print(text: string): void;
  complain(message: string): void;
  /** Shows the page that is served for a source. */
  browse(address: string, source: string): void;
}

interface Preview {
  source: string;
  server: ChildProcess;
  address: Promise<string | undefined>;
}

export class Actions {
  private isBusy = false;
  private shown: Preview | undefined;

  constructor(private readonly editor: Editor) {}

  build(file: string): Promise<void> {
    return this.runAlone(file, (source) => ["build", source]);
  }

  /** As KITCOMP did: builds, and burns if there is a port. */
  burn(file: string): Promise<void> {
    const { port } = this.editor.settings();
    return this.runAlone(file, (source) => (port ? [source, `--port=${port}`] : [source]));
  }

  /** One source is served at a time. Its page follows each save. */
  async preview(file: string): Promise<void> {
    const source = await this.savedSource(file);
    if (!source) return;
    if (this.shown?.source !== source) {
      this.endPreview();
      this.shown = this.serve(source);
    }
    const address = await this.shown.address;
    if (address) this.editor.browse(address, source);
  }

  endPreview(): void {
    this.shown?.server.kill();
    this.shown = undefined;
  }

  private serve(source: string): Preview {
    const { child, ended } = this.start(source, ["serve", source]);
    const address = new Promise<string | undefined>((resolve) => {
      let said = "";
      child.stdout.on("data", (text: string) => {
        said += text;
        const found = /^http:\/\/\S+(?=\s)/m.exec(said);
        if (found) resolve(found[0]);
      });
      void ended.then(() => {
        if (this.shown?.server === child) this.shown = undefined;
        resolve(undefined);
      });
    });
    return { source, server: child, address };
  }

  /** A second F5 must not disturb a burn. */
  private async runAlone(file: string, words: (source: string) => string[]): Promise<void> {
    if (this.isBusy) {
      this.editor.complain("kitcomp is still building or burning.");
      return;
    }
    this.isBusy = true;
    try {
      const source = await this.savedSource(file);
      if (source) await this.start(source, words(source)).ended;
    } finally {
      this.isBusy = false;
    }
  }

  /** An include file may serve several sources, and burning the wrong one is worse than a question. */
  private async savedSource(file: string): Promise<string | undefined> {
    const source = extname(file).toLowerCase() === ".kmi" ? await this.editor.chooseSource(file) : file;
    if (source && !(await this.editor.save())) {
      this.editor.complain("A file could not be saved, so kitcomp was not run.");
      return undefined;
    }
    return source;
  }

  /** Neither a shell nor a VS Code task is used: both would find `$` and quotes in a path meaningful. */
  private start(source: string, words: string[]) {
    const { program, sourceOptions } = this.editor.settings();
    const all = [...words, ...sourceOptions];
    this.editor.print(`\n> kitcomp ${all.join(" ")}\n`);
    const child = spawn(program, all, { cwd: dirname(source), stdio: ["ignore", "pipe", "pipe"], windowsHide: true });
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (text: string) => {
        this.editor.print(text);
      });
    }
    const trouble = new Promise<string | undefined>((resolve) => {
      child.on("error", (error) => {
        resolve(cannotStart(program, error));
      });
      child.on("close", (code) => {
        resolve(code === 0 || child.killed ? undefined : `kitcomp failed on ${basename(source)}; its output says why.`);
      });
    });
    const ended = trouble.then((message) => {
      if (message) this.editor.complain(message);
    });
    return { child, ended };
  }
}

export function cannotStart(program: string, error: unknown): string {
  return `Cannot start ${program} (${String(error)}). Put kitcomp on the PATH, or name it in the setting kitcomp.path.`;
}
