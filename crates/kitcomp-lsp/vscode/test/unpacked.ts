// Checks that an unpacked .vsix holds all that its manifest names and its code loads.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";

interface Manifest {
  main: string;
  contributes: { grammars: { path: string }[]; languages: { configuration: string }[] };
}

const folder = resolve(process.argv[2] ?? ".");
const { main, contributes } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as Manifest;
const named = [...contributes.grammars.map((it) => it.path), ...contributes.languages.map((it) => it.configuration)];
for (const file of [main, ...named]) assert.ok(existsSync(join(folder, file)), `${file} is not packed`);

const pending = new Set([join(folder, main)]);
for (const file of pending) {
  for (const [, name = ""] of readFileSync(file, "utf8").matchAll(/require\(["']([^"']+)["']\)/g)) {
    // VS Code supplies its own module. Any other that cannot be found throws.
    const found = name === "vscode" ? name : createRequire(file).resolve(name);
    if (found.startsWith(folder)) pending.add(found);
  }
}
assert.ok([...pending].some((file) => file.includes("vscode-jsonrpc")));
