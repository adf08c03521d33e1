//! The language server, through a client that shares no code with it.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Stdio};

use serde_json::{Value, json};

use crate::support::Sandbox;

const MAIN: &str = "GE128-69\nHOME = 1\nx = 4\nINCLUDE <parts.kmi>\nMacro: 0\n  x += 1\n  #ZL x, 0, \"ü\", HOME ; 😀\n  #MN 1\n  #Bx,5\n";
const PARTS: &str = "Macro: HOME\n  #BR 5 - x, 0, 0, 9, 9, 0, 9, 1\n";

struct Editor {
    sandbox: Sandbox,
    server: Child,
    output: BufReader<ChildStdout>,
    findings: HashMap<String, Value>,
}

impl Editor {
    fn start() -> Self {
        let sandbox = Sandbox::new();
        sandbox.write("my ü/main.kmc", MAIN);
        sandbox.write("my ü/parts.kmi", PARTS);
        let mut server =
            sandbox.command("kitcomp").arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let mut editor = Self { sandbox, server, output, findings: HashMap::new() };
        assert_eq!(
            editor.request("initialize", json!({ "capabilities": {} }))["result"]["capabilities"]["hoverProvider"],
            true
        );
        editor.send(json!({ "method": "initialized", "params": {} }));
        editor
    }

    fn with_main() -> Self {
        let mut editor = Self::start();
        editor.open("main.kmc", MAIN);
        editor
    }

    fn uri(&self, name: &str) -> String {
        format!("file://{}/my%20%C3%BC/{name}", self.sandbox.path("").canonicalize().unwrap().display())
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = json!("2.0");
        let body = message.to_string();
        write!(self.server.stdin.as_ref().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    fn receive(&mut self) -> Value {
        let headers: Vec<_> =
            self.output.by_ref().lines().map(Result::unwrap).take_while(|line| !line.is_empty()).collect();
        let mut body = vec![0; headers[0].trim_start_matches("Content-Length: ").parse().unwrap()];
        self.output.read_exact(&mut body).unwrap();
        let message: Value = serde_json::from_slice(&body).unwrap();
        if let Some(uri) = message["params"]["uri"].as_str() {
            self.findings.insert(uri.to_owned(), message["params"]["diagnostics"].clone());
        }
        message
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        self.send(json!({ "id": 1, "method": method, "params": params }));
        std::iter::repeat_with(|| self.receive()).find(|message| message["id"] == 1).unwrap()
    }

    /// Gives the findings that follow.
    fn notify(&mut self, method: &str, name: &str, text: &str) -> Value {
        let uri = self.uri(name);
        let document = json!({ "uri": uri, "languageId": "kmc", "version": 1, "text": text });
        self.send(
            json!({ "method": method, "params": { "textDocument": document, "contentChanges": [{ "text": text }] } }),
        );
        while self.receive()["params"]["uri"] != uri {}
        self.findings[&uri].clone()
    }

    fn open(&mut self, name: &str, text: &str) -> Value {
        self.notify("textDocument/didOpen", name, text)
    }

    fn ask(&mut self, method: &str, line: u32, character: u32, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri("main.kmc") });
        params["position"] = json!({ "line": line, "character": character });
        let mut response = self.request(&format!("textDocument/{method}"), params);
        if response["error"].is_null() { response["result"].take() } else { response["error"]["message"].take() }
    }

    fn at(&mut self, method: &str, line: u32, character: u32) -> Value {
        self.ask(method, line, character, json!({}))
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

fn range(line: u32, from: u32, to: u32) -> Value {
    json!({ "start": { "line": line, "character": from }, "end": { "line": line, "character": to } })
}

/// `file line:column` of each location.
fn places(locations: &Value) -> Vec<String> {
    let place = |at: &Value| {
        format!(
            "{} {}:{}",
            at["uri"].as_str().unwrap().rsplit('/').next().unwrap(),
            at["range"]["start"]["line"],
            at["range"]["start"]["character"]
        )
    };
    locations.as_array().unwrap().iter().map(place).collect()
}

#[test]
fn findings_follow_the_unsaved_buffer_and_match_check() {
    let mut editor = Editor::start();
    let text = "Macro: 0\n  #S \"😀ü\", NONE\n  #P 250, 0\n";
    let findings = editor.open("main.kmc", text);
    // The emoji is two UTF-16 units.
    assert_eq!([&findings[0]["range"], &findings[1]["range"]], [&range(1, 6, 8), &range(1, 12, 16)]);

    editor.sandbox.write("same.kmc", text);
    let checked = editor.sandbox.run("kitcomp check same.kmc --message-format json").stdout;
    let of_check = checked
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap())
        .map(|found| (found["code"].clone(), found["message"].clone()));
    let of_editor = findings
        .as_array()
        .unwrap()
        .iter()
        .map(|found| (found["code"].clone(), json!(found["message"].as_str().unwrap().lines().next())));
    assert_eq!(of_editor.collect::<Vec<_>>(), of_check.collect::<Vec<_>>());
    assert_eq!(editor.notify("textDocument/didChange", "main.kmc", "Macro: 0\n"), json!([]));
}

#[test]
fn an_include_file_is_judged_as_its_includer_sees_it() {
    let mut editor = Editor::start();
    let findings = editor.open("parts.kmi", "Macro: HOME\n  #BR 1, 0, 0, x, 64, 0, 9, 1\n");
    assert_eq!(
        (findings.as_array().unwrap().len(), &findings[0]["code"], &findings[0]["range"]),
        (1, &json!("W001"), &range(1, 18, 20))
    );
    assert_eq!(editor.open("orphan.kmi", "#P UNKNOWN, 0\n#P 1 2\n").as_array().unwrap().len(), 1);
}

#[test]
fn hover_signature_help_and_completion() {
    let mut editor = Editor::with_main();
    let mut hover =
        |line, character| editor.at("hover", line, character)["contents"]["value"].as_str().unwrap().to_owned();
    assert!(hover(6, 3).contains("#ZL x, y, text") && hover(6, 3).contains("1B 5A 4C 05 00 81 01 00"));
    assert!(hover(2, 0).contains("x = 4") && hover(6, 6).contains("x = 5") && hover(6, 18).contains("HOME = 1"));

    let help = editor.at("signatureHelp", 6, 9);
    assert_eq!((&help["signatures"][0]["label"], &help["activeParameter"]), (&json!("#ZL x, y, text"), &json!(1)));
    assert_eq!(help["signatures"][0]["parameters"][1]["label"], json!([7, 8]));

    let mut offers = |line, character, label: &str| {
        editor.at("completion", line, character).as_array().unwrap().iter().any(|item| item["label"] == label)
    };
    assert_eq!(
        [offers(7, 3, "#DK"), offers(7, 3, "#TH"), offers(7, 6, "HOME"), offers(1, 7, "x"), offers(6, 13, "HOME")],
        [true, false, true, false, false]
    );
}

#[test]
fn definitions_and_references_cross_files() {
    let mut editor = Editor::with_main();
    assert_eq!(places(&editor.at("definition", 6, 6)), ["main.kmc 5:2"]);
    assert_eq!(places(&editor.at("definition", 7, 6)), ["parts.kmi 0:0"]);
    assert_eq!(places(&editor.at("definition", 3, 12)), ["parts.kmi 0:0"]);
    let mut references = |line, character, all| {
        places(&editor.ask("references", line, character, json!({ "context": { "includeDeclaration": all } })))
    };
    assert_eq!(references(1, 0, true), ["main.kmc 1:0", "main.kmc 6:17", "parts.kmi 0:7"]);
    assert_eq!(references(1, 0, false), ["main.kmc 6:17", "parts.kmi 0:7"]);
    assert_eq!(references(7, 6, true), ["parts.kmi 0:0", "main.kmc 7:6"]);
}

#[test]
fn a_rename_reaches_every_includer_and_never_changes_a_command() {
    let mut editor = Editor::with_main();
    editor.sandbox.write("my ü/other.kmc", "HOME = 2\nX = 3\nINCLUDE <parts.kmi>\n");
    let changes = editor.ask("rename", 2, 0, json!({ "newName": "Rpm" }))["changes"].take();
    assert_eq!(changes[editor.uri("main.kmc")][3], json!({ "range": range(8, 4, 5), "newText": " Rpm" }));
    assert_eq!(changes[editor.uri("parts.kmi")], json!([{ "range": range(1, 10, 11), "newText": "Rpm" }]));
    assert_eq!(changes[editor.uri("other.kmc")][0]["range"], range(1, 0, 1));
    for (name, reason) in [
        ("home", "home is in use already"),
        ("xmax", "XMAX is predefined"),
        ("1x", "a name is a letter, then letters, digits or `_`"),
    ] {
        assert_eq!(editor.ask("rename", 2, 0, json!({ "newName": name })), reason);
    }
}

#[test]
fn symbols_tokens_formatting_and_shutdown() {
    let mut editor = Editor::with_main();
    let symbols = editor.at("documentSymbol", 0, 0);
    assert_eq!(
        symbols.as_array().unwrap().iter().map(|symbol| symbol["name"].as_str().unwrap()).collect::<Vec<_>>(),
        ["HOME", "x", "Macro: 0"]
    );
    assert_eq!(symbols[2]["range"]["end"]["line"], 8);

    editor.notify("textDocument/didChange", "main.kmc", "#s!A!x!B!'ü';😀");
    let tokens = [[0, 0, 2, 0, 0], [0, 3, 1, 4, 0], [0, 2, 1, 3, 0], [0, 2, 1, 4, 0], [0, 2, 3, 7, 0], [0, 3, 3, 8, 0]];
    assert_eq!(editor.at("semanticTokens/full", 0, 0)["data"], json!(tokens.as_flattened()));
    let edits = editor.ask("formatting", 0, 0, json!({ "options": { "tabSize": 8, "insertSpaces": false } }));
    assert_eq!(edits, json!([{ "range": range(0, 0, 15), "newText": "  #S !A! x !B! 'ü'  ;😀\n" }]));

    assert_eq!(
        (editor.at("hover", 99, 99), editor.request("no/such", json!({}))["error"]["code"].take()),
        (Value::Null, json!(-32601))
    );
    editor.request("shutdown", Value::Null);
    editor.send(json!({ "method": "exit" }));
    assert!(editor.server.wait().unwrap().success());
}
