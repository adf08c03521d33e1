// The grammar, read by the tokenizer that VS Code uses.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { parseRawGrammar, Registry } from "vscode-textmate";

const extension = join(__dirname, "../..");
const path = join(extension, "kmc.tmLanguage.json");
const grammar = new Registry({
  onigLib: loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => ({
    createOnigScanner,
    createOnigString,
  })),
  loadGrammar: () => Promise.resolve(parseRawGrammar(readFileSync(path, "utf8"), path)),
}).loadGrammar("source.kmc");

/** The line with each coloured word as `kind«word»`, where the kind is the last part of its scope before `.kmc`. */
async function marked(line: string): Promise<string> {
  const result = (await grammar)?.tokenizeLine(line, null);
  assert.equal(result?.ruleStack.depth, 1, "no colour may run on into the next line");
  const mark = (word: string, scope?: string) => (scope ? `${String(scope.split(".").at(-2))}«${word}»` : word);
  return result.tokens.map((token) => mark(line.slice(token.startIndex, token.endIndex), token.scopes[1])).join("");
}

function printed(...words: string[]): string {
  return execFileSync(process.env.KITCOMP ?? "kitcomp", words, { encoding: "utf8" });
}

void test("each kind of word has its scope", async () => {
  for (const expected of [
    'model«eDIP240-7» quoted«"Oven; 2"» semicolon«; "title"»',
    "model«EA KIT160-6LEDTP»",
    "directive«COM2»: numeric«115200»",
    "directive«TouchMacro» numeric«1»:",
    "directive«MenüMakro» constant«Größe_2»",
    "directive«Picture»: numeric«8», path«<up; 1.bmp>», path«<..\\down.bmp>»",
    'directive«WinFont»: numeric«3» quoted«"Tahoma"», numeric«48»operator«-»numeric«57» operator«+» numeric«$20AC»',
    "constant«Font» operator«=» numeric«%101» operator«<<» numeric«0x2» operator«>>» function«MAX»(constant«x»)",
    'directive«Template»: constant«READING», !constant«TEXT»! operator«=» quoted«"72.5"»',
    "  directive«Use»: constant«READING», numeric«71»",
    "constant«USE» operator«=» numeric«1»",
    "constant«GE1» operator«<<=» numeric«1»",
    "constant«x»operator«+»operator«+»",
    "!constant«NAME»! operator«=» !function«STR»(numeric«1»)! hex«{41 42}»",
    "  command«#zl»numeric«0»,quoted«'\"'»quoted«„a“»quoted«´b´»semicolon«;#DL»",
    '  command«#ZL» quoted«"open ; to the end»',
    "quoted«'äö'» operator«=» numeric«$84»",
  ]) {
    assert.equal(await marked(expected.replace(/[a-z]+«(.*?)»/g, "$1")), expected);
  }
});

void test("every command and model that kitcomp lists is one word", async () => {
  const commands: string[] = printed("commands").match(/(?<=^\| `)#[^ `]+/gm) ?? [];
  const models: string[] = printed("models").match(/^\S+(?= +\d+x\d+)/gm) ?? [];
  assert.ok(commands.includes("#QMI") && models.includes("eDIP240-7"));
  for (const command of commands) assert.equal(await marked(command), `command«${command}»`);
  for (const model of models) assert.equal(await marked(model), `model«${model}»`);
});

void test("only punctuation stays plain in the examples", async () => {
  const examples = join(extension, "../../../examples");
  const names = readdirSync(examples).filter((name) => /\.km[ci]$/.test(name));
  assert.ok(names.includes("panel.kmc"));
  for (const line of names.flatMap((name) => readFileSync(join(examples, name), "utf8").split(/\r?\n/))) {
    assert.match((await marked(line)).replace(/[a-z]+«.*?»/g, ""), /^[\s,:()!]*$/, line);
  }
});
