//! What the server knows of templates.

use serde_json::{Value, json};

use super::language::places;
use super::{Editor, range};

const SOURCE: &str = "\
X = 4
Template: Zähler, !TEXT! = \"ü\", X = X + 1
  RIGHT = X + 9
  #ZR RIGHT, X, !TEXT!
Template: DOT, Y = 0
  #P X, Y
Macro: 0
  Use: zähler, \"a\", X
";

fn editor() -> Editor {
    let mut editor = Editor::start();
    assert_eq!(editor.open("main.kmc", SOURCE), json!([]));
    editor
}

#[test]
fn hover_signature_help_completion_and_symbols() {
    let mut editor = editor();
    let usage = "Use: Zähler, !TEXT! = \"ü\", X = X + 1";
    let mut hover =
        |line, character| editor.at("hover", line, character)["contents"]["value"].as_str().unwrap().to_owned();
    assert!(hover(7, 8).contains(usage) && hover(7, 3).contains("Use: name, values") && hover(3, 13).contains("X = 5"));
    assert!(hover(5, 2).contains("1B 50 04 00"));

    let help = editor.at("signatureHelp", 7, 20);
    assert_eq!((&help["signatures"][0]["label"], &help["activeParameter"]), (&json!(usage), &json!(1)));
    assert_eq!(help["signatures"][0]["parameters"][1]["label"], json!([27, 36]));

    let labels = |items: Value, field: &str| -> Vec<String> {
        items.as_array().unwrap().iter().map(|item| item[field].as_str().unwrap().to_owned()).collect()
    };
    assert_eq!(labels(editor.at("completion", 7, 7), "label"), ["Zähler", "DOT"]);
    let mut offers = |line, character, label: &str| {
        labels(editor.at("completion", line, character), "label").contains(&label.into())
    };
    assert!(offers(3, 6, "!TEXT!") && offers(3, 6, "RIGHT") && offers(7, 2, "Use") && !offers(7, 20, "!TEXT!"));
    let symbols = labels(editor.at("documentSymbol", 0, 0), "name");
    assert_eq!(symbols, ["X", "Template: Zähler", "RIGHT", "Template: DOT", "Macro: 0"]);
}

#[test]
fn a_parameter_is_not_the_constant_of_its_name() {
    let mut editor = editor();
    assert_eq!(places(&editor.at("definition", 7, 8)), ["main.kmc 1:10"]);
    assert_eq!(places(&editor.at("definition", 3, 13)), ["main.kmc 1:32"]);
    let mut references = |line, character| {
        places(&editor.ask("references", line, character, json!({ "context": { "includeDeclaration": false } })))
    };
    assert_eq!(references(1, 32), ["main.kmc 2:10", "main.kmc 3:13"]);
    assert_eq!(references(0, 0), ["main.kmc 1:36", "main.kmc 5:5", "main.kmc 7:20"]);
    assert_eq!(references(1, 10), ["main.kmc 7:7"]);
}

#[test]
fn a_rename_keeps_the_meaning_or_is_refused() {
    let mut editor = editor();
    let uri = editor.uri("main.kmc");
    let mut rename = |line, character, name| editor.ask("rename", line, character, json!({ "newName": name }));
    assert_eq!(rename(1, 10, "X")["changes"][&uri][1], json!({ "range": range(7, 7, 13), "newText": "X" }));
    assert_eq!(rename(1, 32, "Y")["changes"][&uri].as_array().unwrap().len(), 3);
    assert_eq!(
        [rename(1, 10, "dot"), rename(4, 15, "X"), rename(0, 0, "Y")],
        ["dot", "X", "Y"].map(|name| format!("{name} is in use already"))
    );

    editor.notify("textDocument/didChange", "main.kmc", "Template: A\n#P X, 0\nTemplate: B, X = 1\nUse: A");
    assert!(editor.ask("rename", 2, 13, json!({ "newName": "Z" })).as_str().unwrap().contains("through a `Use:`"));
}
