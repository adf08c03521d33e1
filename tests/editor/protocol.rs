//! Editors as they are: their spellings of a URI, their faulty messages, and files changed behind their back.

use proptest::prelude::*;
use serde_json::{Value, json};

use super::{EDIP, Editor, MAIN, framed, range};
use crate::fonts::tiny_font;
use crate::support::{repository, seeded};

const OPEN: &str = "textDocument/didOpen";
const CHANGE: &str = "textDocument/didChange";

fn codes(findings: &Value) -> Vec<&str> {
    findings.as_array().unwrap().iter().map(|finding| finding["code"].as_str().unwrap()).collect()
}

#[test]
fn a_file_is_known_by_any_spelling_and_answered_in_the_same() {
    let mut editor = Editor::start();
    let (folder, text) = (editor.folder(), "INCLUDE <x.kmi>\nY = X + NONE\n");
    for name in ["Tür [1] #2 {a}^", "50%20off", "100%"] {
        editor.sandbox.write(&format!("{name}/x.kmi"), "X = 1\n");
        editor.sandbox.write(&format!("{name}/a.kmc"), "");
    }
    for uri in [
        format!("file://{folder}/Tür [1] #2 {{a}}^/a.kmc"),
        format!("file://{folder}/T%c3%bcr%20[1]%20%232%20%7Ba%7D%5E/a.kmc"),
        format!("FILE://localhost{folder}/Tür%20%5B1%5D #2 {{a}}^/a.kmc"),
        format!("file:{folder}/50%2520off/a.kmc"),
        format!("file://{folder}/50%20off/a.kmc"),
        format!("file://{folder}/100%/a.kmc"),
    ] {
        // The include beside it was found, or there would be another finding.
        assert_eq!(codes(&editor.notify_at(OPEN, &uri, text)), ["E015"], "{uri}");
        let place =
            json!({ "textDocument": { "uri": uri }, "position": { "line": 1, "character": 0 }, "newName": "Z" });
        let renamed = editor.request("textDocument/rename", place);
        assert_eq!(renamed["result"]["changes"], json!({ &uri: [{ "range": range(1, 0, 1), "newText": "Z" }] }));
        assert_eq!(editor.notify_at("textDocument/didClose", &uri, ""), json!([]));
    }
    assert_eq!(codes(&editor.notify_at(OPEN, "untitled:Untitled 1", "X = NONE\n")), ["E015"]);
}

#[test]
fn an_editor_that_can_watch_files_is_asked_to() {
    let mut editor = Editor::unintroduced();
    let capabilities = json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } });
    editor.request("initialize", json!({ "capabilities": capabilities }));
    editor.send(json!({ "method": "initialized" }));
    let asked = editor.receive();
    let registration = &asked["params"]["registrations"][0];
    assert_eq!(asked["method"], "client/registerCapability");
    assert_eq!(registration["method"], "workspace/didChangeWatchedFiles");
    for pattern in ["**/*.kmi", "**/*.KMI", "**/*.bmp", "**/*.fxt", "**/*.ttf"] {
        let watchers = registration["registerOptions"]["watchers"].as_array().unwrap();
        assert!(watchers.contains(&json!({ "globPattern": pattern })), "{pattern}");
    }
    editor.send(json!({ "id": asked["id"], "result": null }));

    // No file that the server has read shows this change: a new source includes the open file.
    assert_eq!(editor.open("new.kmi", "X = NONE\n"), json!([]));
    editor.sandbox.write("my ü/new.kmc", "INCLUDE <new.kmi>\n");
    let changes = json!({ "changes": [{ "uri": editor.uri("new.kmc"), "type": 1 }] });
    editor.send(json!({ "method": "workspace/didChangeWatchedFiles", "params": changes }));
    assert_eq!(codes(&editor.next_findings(&editor.uri("new.kmi"))), ["E015"]);
}

#[test]
fn findings_follow_the_disk_though_the_editor_says_nothing() {
    let mut editor = Editor::start();
    let uri = editor.uri("main.kmc");
    editor.sandbox.write("common/limits.inc", "TOP = 1\n");
    assert_eq!(editor.open("main.kmc", "INCLUDE <..\\common\\limits.inc>\nX = TOP\n"), json!([]));
    editor.sandbox.write("common/limits.inc", "BOTTOM = 1\n");
    while codes(&editor.next_findings(&uri)) != ["E015"] {}

    assert_eq!(codes(&editor.notify(CHANGE, "main.kmc", "Picture: 1, <flame.bmp>\n")).len(), 1);
    editor.sandbox.write("my ü/FLAME.BMP", std::fs::read(repository("examples/flame.bmp")).unwrap());
    while editor.next_findings(&uri) != json!([]) {}

    let text = "eDIP240-7\nWinFont: 9, 'Kitcomp Tiny', 0, 0, 32-127, 10\n";
    while editor.notify(CHANGE, "main.kmc", text) == json!([]) {}
    editor.sandbox.write("tiny.ttf", tiny_font::file("Kitcomp Tiny"));
    std::fs::rename(editor.sandbox.path("tiny.ttf"), editor.sandbox.path("my ü/tiny.ttf")).unwrap();
    while editor.next_findings(&uri) != json!([]) {}
}

#[test]
fn no_bad_message_ends_the_server() {
    let mut editor = Editor::unintroduced();
    assert_eq!(editor.request("shutdown", Value::Null)["error"]["code"], -32002);
    editor.send_bytes(&framed(b"{"));
    editor.request("initialize", json!({ "rootUri": 7, "workspaceFolders": [{ "uri": "" }] }));
    editor.open("main.kmc", MAIN);

    let deep = "[".repeat(100_000);
    for (body, code) in [
        (&b"{\"id\": 5, "[..], -32700),
        (b"", -32700),
        (b"\xFF\xFE", -32700),
        (deep.as_bytes(), -32700),
        (b"[]", -32600),
        (b"42", -32600),
        (br#"{"id": 5, "method": 6}"#, -32600),
        (br#"{"id": 5, "method": "initialize"}"#, -32600),
        (br#"{"id": 1e30, "method": "no/such"}"#, -32601),
        (br#"{"id": "a", "method": "textDocument/hover", "params": [1]}"#, -32602),
        (br#"{"id": 5, "method": "textDocument/hover", "params": {"position": {"line": -1}}}"#, -32602),
    ] {
        editor.send_bytes(&framed(body));
        assert_eq!(editor.receive()["error"]["code"], code, "{}", body.escape_ascii());
    }
    for noise in [
        &b"stray words\r\n"[..],
        b"Content-Type: text/plain\r\n\r\n{}",
        b"Content-Length: -1\r\n\r\n{}",
        b"Content-Length: 999999999999\r\n\r\n{}",
        b"Content-Length: 99999999999999999999999\r\n\r\n{}",
        &framed(br#"{"id": null, "error": {}}"#),
        &framed(br#"{"method": "textDocument/didChange", "params": {"contentChanges": 1}}"#),
    ] {
        editor.send_bytes(noise);
        assert_eq!(editor.at("hover", 2, 0)["range"], range(2, 0, 1), "{}", noise.escape_ascii());
    }

    editor.request("shutdown", Value::Null);
    assert_eq!(editor.request("textDocument/hover", json!({}))["error"]["code"], -32600);
    editor.send(json!({ "method": "exit" }));
    assert!(editor.server.wait().unwrap().success());
}

#[test]
fn a_change_of_a_range_is_not_taken_for_the_whole_text() {
    let mut editor = Editor::start();
    let uri = editor.uri("main.kmc");
    editor.open("main.kmc", "A = 1\r\nÄ = A\r\n");
    let changes = json!([{ "range": range(1, 4, 5), "text": "B" }, { "range": range(1, 0, 0), "text": " " }]);
    editor.send(json!({ "method": CHANGE, "params": { "textDocument": { "uri": uri }, "contentChanges": changes } }));
    assert_eq!(editor.next_findings(&uri)[0]["range"], range(1, 5, 6));
}

/// A release build ends at a panic, so there must be none.
#[test]
fn every_request_is_answered_anywhere_in_a_half_typed_source() {
    let example = std::fs::read_to_string(repository("examples/panel.kmc")).unwrap();
    let whole: Vec<_> = [MAIN, EDIP, &example].concat().lines().map(str::to_owned).collect();
    let line = prop_oneof![prop::sample::select(whole), "[#!<>(){}\"';:,= aZ1ü😀\u{feff}\u{1a}\r]{0,8}"];
    let line = (line, 0..40usize).prop_map(|(line, typed)| line.chars().take(typed).collect::<String>());
    let editor = std::cell::RefCell::new(Editor::with_main());
    proptest!(seeded(100), |(lines in prop::collection::vec(line, 0..5), line in 0..5u32, character in 0..20u32)| {
        let mut editor = editor.borrow_mut();
        editor.notify(CHANGE, "main.kmc", &lines.join("\n"));
        for method in [
            "hover", "completion", "signatureHelp", "definition", "references", "documentSymbol", "formatting",
            "semanticTokens/full",
        ] {
            prop_assert!(!editor.at(method, line, character).is_string(), "{method} is refused");
        }
        editor.ask("rename", line, character, json!({ "newName": "other" }));
    });
}
