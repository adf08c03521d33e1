//! What the server knows of a source.

use serde_json::{Value, json};

use super::{EDIP, Editor, range};

/// `file line:column` of each location.
pub(super) fn places(locations: &Value) -> Vec<String> {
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

#[test]
fn fonts_and_code_pages_are_offered_and_are_no_constants() {
    let mut editor = Editor::start();
    editor.open("main.kmc", EDIP);
    let mut offers = |line, character, label: &str| {
        editor.at("completion", line, character).as_array().unwrap().iter().any(|item| item["label"] == label)
    };
    assert_eq!(
        [offers(2, 9, "EDIP10"), offers(2, 9, "CP437"), offers(3, 11, "CP437"), offers(5, 3, "WinFont")],
        [true, false, true, true]
    );
    assert_eq!(editor.at("hover", 3, 20)["range"], range(3, 11, 23));
    for (line, character) in [(2, 10), (3, 12)] {
        let refusal = editor.ask("rename", line, character, json!({ "newName": "OTHER" }));
        assert_eq!(refusal, "only a constant or a template can be renamed");
    }
    // A constant goes before the code page of its name.
    let all = json!({ "context": { "includeDeclaration": true } });
    assert_eq!(places(&editor.ask("references", 1, 0, all)), ["main.kmc 1:0", "main.kmc 4:11"]);
    assert_eq!(places(&editor.at("definition", 7, 6)), ["main.kmc 6:0"]);

    let help = editor.at("signatureHelp", 5, 45)["signatures"][0].take();
    let offsets = &help["parameters"][help["activeParameter"].as_u64().unwrap() as usize]["label"];
    assert_eq!(&help["label"].as_str().unwrap()[offsets[0].as_u64().unwrap() as usize..], "height");
}
